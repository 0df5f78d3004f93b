package solve_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// window is a matrix that is never stored: row i is a fading sum of x, from entry i·stride on.
type window struct {
	rows, stride, width int
	team                *lp.Team
}

// Bind implements lp.Binder, which gives the products the threads of a solve.
func (w window) Bind(team *lp.Team) lp.Operator {
	w.team = team
	return w
}

func (w window) Dims() (rows, cols int) { return w.rows, (w.rows-1)*w.stride + w.width }

func (w window) Mul(dst, x []float64) {
	w.team.For(w.rows, w.width, func(from, to int) {
		for i := from; i < to; i++ {
			dst[i] = 0
			for k, v := range x[i*w.stride:][:w.width] {
				dst[i] += v / float64(1+k)
			}
		}
	})
}

func (w window) MulT(dst, y []float64) {
	clear(dst)
	for i, v := range y {
		for k := range w.width {
			dst[i*w.stride+k] += v / float64(1+k)
		}
	}
}

// A model of your own gets threads by lp.Binder, and exact zeros by Polish.
func Example_model() {
	a := window{rows: 200, stride: 2, width: 6}
	rows, cols := a.Dims()
	spikes, measured := make([]float64, cols), make([]float64, rows)
	spikes[40], spikes[300] = 2, -1
	a.Mul(measured, spikes)

	problem := &lp.Problem{A: a, L1: slices.Repeat([]float64{1}, cols), RowLower: measured, RowUpper: measured, Polish: true}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{Tolerance: 1e-6})
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.Status)
	for j, v := range solution.X {
		if v != 0 {
			fmt.Printf("%d: %.6f\n", j, v)
		}
	}
	// Output:
	// optimal
	// 40: 2.000000
	// 300: -1.000000
}
