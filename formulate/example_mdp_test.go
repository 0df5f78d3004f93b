package formulate_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/solve"
)

// A Markov decision process: a machine wears with use, and can be replaced. The values of its states are the
// least that meet Bellman's inequality for every action, and the duals that are not zero name the best actions.
// Value iteration checks them.
func Example_markovDecisionProcess() {
	const states, discount, wear, newMachine = 5, 0.9, 0.3, 12.0
	// Row 2s runs the machine in state s, and row 2s + 1 replaces it.
	next, rewards := mat.NewDense(2*states, states, nil), make([]float64, 2*states)
	for s := range states {
		worse := min(s+1, states-1)
		next.Set(2*s, s, 1-wear)
		next.Set(2*s, worse, next.At(2*s, worse)+wear)
		next.Set(2*s+1, 0, 1)
		rewards[2*s], rewards[2*s+1] = 10-2.5*float64(s), 10-newMachine
	}
	var bellman mat.Dense
	bellman.Scale(-discount, next)
	for row := range rewards {
		bellman.Set(row, row/2, bellman.At(row, row/2)+1)
	}

	problem, err := formulate.Model{Terms: []formulate.Term{
		formulate.Linear{Cost: slices.Repeat([]float64{1}, states)},
		formulate.Constraints{A: &bellman, Lower: rewards},
	}}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{Tolerance: 1e-8})
	if err != nil {
		log.Fatal(err)
	}

	values := make([]float64, states)
	for range 500 {
		for s := range values {
			run, replace := floats.Dot(next.RawRowView(2*s), values), floats.Dot(next.RawRowView(2*s+1), values)
			values[s] = max(rewards[2*s]+discount*run, rewards[2*s+1]+discount*replace)
		}
	}
	fmt.Println(solution.Status, "and agrees with value iteration:", floats.EqualApprox(solution.X, values, 1e-6))
	for s := range states {
		if solution.Y[2*s+1] > solution.Y[2*s] {
			fmt.Println("replace from state", s)
			break
		}
	}
	// Output:
	// optimal and agrees with value iteration: true
	// replace from state 2
}
