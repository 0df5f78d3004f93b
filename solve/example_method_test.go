package solve_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// hybridGradient is the primal-dual hybrid gradient method, for minimising Cost·x over x ≥ 0 with
// A·x ≥ RowLower. Its step must be below the inverse of the matrix's norm.
type hybridGradient struct{ step float64 }

func (hybridGradient) String() string { return "pdhg" }

func (h hybridGradient) Run(ctx context.Context, m *solve.Monitor) error {
	p := m.Problem
	rows, cols := p.A.Dims()
	x, ahead, y, activity := make([]float64, cols), make([]float64, cols), make([]float64, rows), make([]float64, rows)
	// The monitor may change what it is offered.
	for !m.Offer(slices.Clone(x), slices.Clone(y)) {
		if err := m.Next(ctx); err != nil {
			return err
		}
		for j, reduced := range p.ReducedCosts(y) {
			next := max(0, x[j]-h.step*reduced)
			x[j], ahead[j] = next, 2*next-x[j]
		}
		p.A.Mul(activity, ahead)
		for i := range y {
			y[i] = max(0, y[i]+h.step*(p.RowLower[i]-activity[i]))
		}
	}
	return nil
}

// A method of your own only offers points. The monitor decides when one is optimal.
func ExampleMonitor() {
	var b lp.Builder
	x, y := b.NonNegative(2), b.NonNegative(3)
	b.AtLeast(4, x.Times(1), y.Times(1))
	b.AtLeast(6, x.Times(1), y.Times(3))
	problem, err := b.Problem()
	if err != nil {
		panic(err)
	}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{Method: hybridGradient{step: 0.25}, Tolerance: 1e-8})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s: %v at %.3f\n", solution.Solver, solution.Status, solution.X)
	// Output: pdhg: optimal at [3.000 1.000]
}
