package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

func ExampleSolve() {
	// Buy four units, of which at most three can come from the cheaper source.
	var b lp.Builder
	cheap, dear := b.NonNegative(2), b.NonNegative(3)
	demand := b.AtLeast(4, cheap.Times(1), dear.Times(1))
	b.AtMost(3, cheap.Times(1))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{Tolerance: 1e-8})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.1f and %.1f cost %.1f\n", solution.Status, solution.X[cheap], solution.X[dear], solution.Objective)
	fmt.Printf("one more unit would cost %.1f\n", solution.Y[demand])
	// Output:
	// optimal: 3.0 and 1.0 cost 9.0
	// one more unit would cost 3.0
}
