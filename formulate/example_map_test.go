package formulate_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/solve"
)

// MAP inference in a Markov random field: clean a noisy black and white picture, at a cost for each pixel that
// is changed and for each pair of neighbours that differ. Such a relaxation is tight, so its optimum is the
// best of all 2¹⁶ pictures, which the example also tries one by one.
func Example_mapInference() {
	const side, smoothness = 4, 0.45
	noisy := []float64{
		1, 1, 0, 0,
		1, 0, 0, 0,
		1, 1, 0, 1,
		1, 1, 0, 0,
	}
	pixels := mat.NewDiagDense(len(noisy), slices.Repeat([]float64{1}, len(noisy)))
	pairs := 2 * side * (side - 1)
	differences := mat.NewDense(pairs, len(noisy), nil)
	for e := range pairs / 2 {
		left := e + e/(side-1)
		differences.Set(2*e, left, 1)
		differences.Set(2*e, left+1, -1)
		differences.Set(2*e+1, e, 1)
		differences.Set(2*e+1, e+side, -1)
	}

	problem, err := formulate.Model{Terms: []formulate.Term{
		formulate.Absolute{X: pixels, Y: noisy},
		formulate.Absolute{X: differences, Y: make([]float64, pairs), Weights: slices.Repeat([]float64{smoothness}, pairs)},
	}}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{})
	if err != nil {
		log.Fatal(err)
	}

	least, picture := math.Inf(1), mat.NewVecDense(len(noisy), nil)
	for bits := range 1 << len(noisy) {
		for p := range noisy {
			picture.SetVec(p, float64(bits>>p&1))
		}
		var jumps mat.VecDense
		jumps.MulVec(differences, picture)
		least = min(least, floats.Distance(picture.RawVector().Data, noisy, 1)+smoothness*jumps.Norm(1))
	}
	fmt.Printf("%v: energy %.2f, and by search %.2f\n", solution.Status, solution.Objective, least)
	// Output: optimal: energy 3.70, and by search 3.70
}
