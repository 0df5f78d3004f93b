package bp

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/files/csvout"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Options state the problem and how to solve it. The zero value asks for A·x = b.
type Options struct {
	// Noise is δ, in the given norm.
	Noise     float64
	NoiseNorm formulate.Norm
	// Weights has a number per entry of the signal, none negative. Nil means all ones.
	Weights     []float64
	NonNegative bool
	// Sigma, if positive, is the deviation of Gaussian noise in each measurement. It sets Noise, for NoiseNorm, so
	// that the true signal all but surely meets the bound, and implies Debias. DantzigNorm suits it best.
	Sigma float64
	// Debias refits the result by least squares on its support.
	Debias bool
	// Compressible says that the signal may be only nearly sparse, as pictures are. If the solution is not sparse,
	// the solve then stops at the tolerance, and does not go on to a vertex.
	Compressible bool
	// Reweight solves so many more times, with weights that fall as the last result's coefficients grow. The summary is that of the
	// last program, but for its iterations.
	Reweight int
	Settings solve.Settings
}

// Result is a recovered signal. Its summary describes X exactly as it is, or as it was before any debiasing.
type Result struct {
	lp.Summary
	// X is nil if the problem is infeasible.
	X []float64
	// Noise is the bound that was given or chosen.
	Noise float64
}

// Problem returns the first linear program that Recover solves.
func Problem(a lp.Operator, b []float64, options Options) (*lp.Problem, error) {
	signal, analyses := a.(analysed)
	if !analyses {
		return Formulate(a, b, options).Problem()
	}
	p, err := signal.program(b, options)
	if err != nil {
		return nil, err
	}
	return signal.problem(p, options)
}

// Formulate returns the problem that Recover solves in an orthonormal basis.
func Formulate(a lp.Operator, b []float64, options Options) formulate.BasisPursuit {
	if options.Sigma > 0 && a != nil {
		options.Noise = options.Sigma * noiseBound(a, options.NoiseNorm)
	}
	return formulate.BasisPursuit{
		A: a, B: b, Noise: options.Noise, Norm: options.NoiseNorm, Weights: options.Weights, NonNegative: options.NonNegative,
		Leeway: cmp.Or(options.Settings.Tolerance, solve.DefaultTolerance) / 10, Compressible: options.Compressible,
	}
}

// Recover finds the signal. If the status is optimal, it meets the measurements to rounding, or the
// noise bound to a tenth of the tolerance, and its zeros are exact. A long or Compressible signal that is not sparse
// meets the measurements only to the tolerance. If the solve stops before any
// sparse point is feasible, the last one is made feasible where that is quick, and is then dense.
func Recover(ctx context.Context, a lp.Operator, b []float64, options Options) (*Result, error) {
	if options.Sigma != 0 && (options.Noise != 0 || !(options.Sigma > 0)) {
		return nil, fmt.Errorf("sigma is %v and the noise bound %v; give one of the two, and not below zero", options.Sigma, options.Noise)
	}
	if signal, analyses := a.(analysed); analyses {
		return signal.recover(ctx, b, options)
	}
	result, err := rounds(ctx, options, func(ctx context.Context, last *Result, settings solve.Settings) (*Result, error) {
		stated := Formulate(a, b, options)
		if last != nil {
			stated.Weights = reweighted(last.X, options.Weights)
		}
		problem, err := stated.Problem()
		if err != nil {
			return nil, err
		}
		_, length := a.Dims()
		return solveFor(ctx, problem, length, stated.Noise, settings)
	})
	if err == nil && result.X != nil && (options.Debias || options.Sigma > 0) {
		debias(ctx, a, b, result.X, options)
	}
	return result, err
}

func solveFor(ctx context.Context, problem *lp.Problem, length int, noise float64, settings solve.Settings) (*Result, error) {
	solution, err := solve.Solve(ctx, problem, settings)
	if err != nil {
		return nil, err
	}
	result := &Result{Summary: solution.Summary, Noise: noise}
	if result.Status != lp.Infeasible {
		result.X = solution.X[:length]
	}
	return result, nil
}

// reweighted follows Candès, Wakin and Boyd (2008): a weight is halved at the size of a typical large coefficient.
func reweighted(x, given []float64) []float64 {
	weights := make([]float64, len(x))
	for j, v := range x {
		weights[j] = math.Abs(v)
	}
	sizes := slices.DeleteFunc(slices.Sorted(slices.Values(weights)), func(v float64) bool { return v == 0 })
	if len(sizes) == 0 {
		return given
	}
	half := sizes[3*len(sizes)/4]
	for j, size := range weights {
		if weights[j] = half / (half + size); given != nil {
			weights[j] *= given[j]
		}
	}
	return weights
}

// NonZeros counts the entries of the signal that are not zero.
func (r *Result) NonZeros() (n int) {
	for _, v := range r.X {
		if v != 0 {
			n++
		}
	}
	return n
}

// WriteSignal lists the non-zeros of a signal as CSV, under the header index,value. Indices count from 0.
func WriteSignal(w io.Writer, x []float64) error {
	return writePairs(w, "index", func(yield func(int, float64) bool) {
		for j, v := range x {
			if v != 0 && !yield(j, v) {
				return
			}
		}
	})
}

func writePairs(w io.Writer, first string, pairs iter.Seq2[int, float64]) error {
	out := csv.NewWriter(w)
	// Errors stay with the writer until the end.
	_ = out.Write([]string{first, "value"})
	for index, v := range pairs {
		_ = out.Write([]string{strconv.Itoa(index), csvout.Number(v)})
	}
	out.Flush()
	return out.Error()
}
