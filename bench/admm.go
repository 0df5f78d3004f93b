package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/models/nmf"
	"github.com/sparselp/sparselp/models/sice"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/alcd"
	"github.com/sparselp/sparselp/solve/lpadmm"
)

const (
	admmTolerance = 1e-3
	admmLimit     = 3 * time.Second
)

// admm gives each method the same program, one thread, and a tolerance of 1e-3.
func (b *bench) admm() error {
	header("case: iterations, seconds", "LPADMM as printed", "the same with a factor", "AL-CD as printed", "older ADMM", "our lpadmm", "our alcd")
	for _, c := range b.admmCases() {
		problem, err := c.problem()
		if err != nil {
			return err
		}
		exact, err := solve.Solve(context.Background(), problem, solve.Settings{Tolerance: 1e-6})
		if err != nil {
			return err
		}
		cells := []string{c.name}
		for _, method := range []solve.Method{lpadmm.Plain{Step: lpadmm.CoordinateDescent}, lpadmm.Plain{Step: lpadmm.Factorisation}, alcd.Plain{}} {
			cells = append(cells, b.timeMethod(c.name, problem, method, exact.Objective))
		}
		began := time.Now()
		iterations, reached, err := olderADMM(problem, exact.Objective)
		b.keep(err)
		row(append(cells, outcome(iterations, began, reached),
			b.timeMethod(c.name, problem, lpadmm.Method{}, exact.Objective), b.timeMethod(c.name, problem, alcd.Method{}, exact.Objective))...)
	}
	return nil
}

func (b *bench) timeMethod(name string, problem *lp.Problem, method solve.Method, optimum float64) string {
	began := time.Now()
	got, err := solve.Solve(context.Background(), problem, solve.Settings{Method: method, Tolerance: admmTolerance, TimeLimit: admmLimit, Threads: 1})
	if err != nil {
		b.keep(err)
		return "–"
	}
	if got.Status == lp.Optimal && math.Abs(got.Objective-optimum) > 10*admmTolerance*(1+optimum) {
		b.fail(name, method.String()+" disagrees")
	}
	return outcome(got.Iterations, began, got.Status == lp.Optimal)
}

func outcome(iterations int, began time.Time, reached bool) string {
	if !reached {
		return fmt.Sprintf("stopped at %d", iterations)
	}
	return fmt.Sprintf("%d, %s", iterations, figure(time.Since(began).Seconds()))
}

type admmCase struct {
	name    string
	problem func() (*lp.Problem, error)
}

// compiled chains the steps from data to a program.
func compiled(load func() (*datasets.Dataset, error), compile func(*datasets.Dataset) (*lp.Problem, error)) func() (*lp.Problem, error) {
	return func() (*lp.Problem, error) {
		data, err := load()
		if err != nil {
			return nil, err
		}
		return compile(data)
	}
}

func (b *bench) admmCases() []admmCase {
	file := func(name string, labels datasets.LabelUse) func() (*datasets.Dataset, error) {
		return func() (*datasets.Dataset, error) { return b.load(name, labels) }
	}
	classifier := func(data *datasets.Dataset) (*lp.Problem, error) {
		stated, err := svm.Formulate(data, svm.Options{})
		if err != nil {
			return nil, err
		}
		return stated.Problem()
	}
	return []admmCase{
		{"SVM, heart", compiled(file("classify/heart.svm.gz", datasets.Labelled), classifier)},
		{"SVM, colon", compiled(file("classify/colon.svm.gz", datasets.Labelled), classifier)},
		{"basis pursuit, Gaussian 100 × 400", compiled(func() (*datasets.Dataset, error) { return gaussianSensing(100, 400, 1) },
			func(data *datasets.Dataset) (*lp.Problem, error) {
				return bp.Formulate(data.X, data.Y, bp.Options{}).Problem()
			})},
		{"CLIME, one column of stocks", compiled(file("matrix/stocks.csv.gz", datasets.Unlabelled), func(data *datasets.Dataset) (*lp.Problem, error) {
			stated, err := sice.Formulate(context.Background(), data, sice.Options{Lambda: 0.1}, 0)
			if err != nil {
				return nil, err
			}
			return stated.Problem()
		})},
		{"NMF, generated 30 × 15", compiled(func() (*datasets.Dataset, error) {
			data, _, err := datasets.Separable{Rows: 30, Columns: 15, Anchors: 4, Noise: 0.03}.Generate(1)
			return data, err
		}, func(data *datasets.Dataset) (*lp.Problem, error) {
			return nmf.Formulate(context.Background(), data, nmf.Options{Noise: 0.06})
		})},
	}
}

// olderADMM is the alternating step method of Eckstein and Bertsekas, from section 2.3 of Wang and
// Shroff, with a slack for each row and the penalty 1. It proves nothing, so it is told the optimum.
func olderADMM(p *lp.Problem, optimum float64) (iterations int, reached bool, err error) {
	rows, cols := p.A.Dims()
	columns, err := operator.Transposed(context.Background(), p.A, cols)
	if err != nil {
		return 0, false, err
	}
	x, slack, dual, residual, pull := make([]float64, cols), make([]float64, rows), make([]float64, rows), make([]float64, rows), make([]float64, rows)
	counts, squares := make([]float64, rows), make([]float64, cols)
	for j := range cols {
		index, value := columns.Row(j)
		squares[j] = max(kernel.Dot(value, value), 1e-12)
		for _, i := range index {
			counts[i]++
		}
	}
	for deadline := time.Now().Add(admmLimit); time.Now().Before(deadline); iterations++ {
		for i := range pull {
			pull[i] = dual[i] - residual[i]/(counts[i]+1)
			lower, upper := p.RowBounds(i)
			slack[i] = min(max(slack[i]-pull[i], lower), upper)
		}
		for j := range x {
			index, value := columns.Row(j)
			cost, l1 := p.Costs(j)
			lower, upper := p.Bounds(j)
			x[j] = min(max(kernel.Shrink(x[j]+(kernel.SparseDot(index, value, pull)-cost)/squares[j], l1/squares[j]), lower), upper)
		}
		columns.MulT(residual, x)
		for i := range dual {
			residual[i] -= slack[i]
			dual[i] -= residual[i] / (counts[i] + 1)
		}
		if floats.Norm(residual, math.Inf(1)) < admmTolerance && math.Abs(p.Objective(x)/optimum-1) < admmTolerance {
			return iterations + 1, true, nil
		}
	}
	return iterations, false, nil
}
