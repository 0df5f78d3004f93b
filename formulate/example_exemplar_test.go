package formulate_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/solve"
)

// Exemplar clustering: choose some points as exemplars, at a price each, and assign every point to one at the
// cost of its squared distance. Weight i·n + j says that point i goes to exemplar j, and weight j·n + j that j is
// one. Where clusters are clear the relaxation is tight, as a search through all sets of exemplars confirms.
func Example_exemplarClustering() {
	const price = 4.0
	points := []float64{0, 0.5, 1.2, 5, 5.4, 6.1, 10, 10.3, 11}
	n := len(points)
	distance := func(i, j int) float64 { return (points[i] - points[j]) * (points[i] - points[j]) }
	cost, ones := make([]float64, n*n), slices.Repeat([]float64{1}, n*n)
	assigned, allowed := mat.NewDense(n, n*n, nil), mat.NewDense(n*n, n*n, nil)
	for i := range n {
		for j := range n {
			assigned.Set(i, i*n+j, 1)
			if cost[i*n+j] = distance(i, j); i != j {
				allowed.Set(i*n+j, i*n+j, 1)
				allowed.Set(i*n+j, j*n+j, -1)
			}
		}
		cost[i*n+i] = price
	}

	problem, err := formulate.Model{Terms: []formulate.Term{
		formulate.Linear{Cost: cost},
		formulate.Bounds{Lower: make([]float64, n*n), Upper: ones},
		formulate.Constraints{A: assigned, Lower: ones[:n], Upper: ones[:n]},
		formulate.Constraints{A: allowed, Upper: make([]float64, n*n)},
	}}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{})
	if err != nil {
		log.Fatal(err)
	}

	least := math.Inf(1)
	for set := uint(1); set < 1<<n; set++ {
		total := price * float64(bits.OnesCount(set))
		for i := range n {
			nearest := math.Inf(1)
			for j := range n {
				if set>>j&1 == 1 {
					nearest = min(nearest, distance(i, j))
				}
			}
			total += nearest
		}
		least = min(least, total)
	}
	for j, point := range points {
		if solution.X[j*n+j] > 0.5 {
			fmt.Println("exemplar", point)
		}
	}
	fmt.Printf("%v: cost %.2f, and by search %.2f\n", solution.Status, solution.Objective, least)
	// Output:
	// exemplar 0.5
	// exemplar 5.4
	// exemplar 10.3
	// optimal: cost 13.97, and by search 13.97
}
