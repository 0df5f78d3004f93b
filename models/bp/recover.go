package bp

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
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
	Settings     solve.Settings
}

// Result is a recovered signal. Its summary describes X exactly as it is, or as it was before any debiasing.
type Result struct {
	lp.Summary
	// X is nil if the problem is infeasible.
	X []float64
	// Noise is the bound that was given or chosen.
	Noise float64
}

// Formulate returns the problem that Recover solves.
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
	stated := Formulate(a, b, options)
	problem, err := stated.Problem()
	if err != nil {
		return nil, err
	}
	solution, err := solve.Solve(ctx, problem, options.Settings)
	if err != nil {
		return nil, err
	}
	result := &Result{Summary: solution.Summary, Noise: stated.Noise}
	if result.Status == lp.Infeasible {
		return result, nil
	}
	_, length := a.Dims()
	if result.X = solution.X[:length]; options.Debias || options.Sigma > 0 {
		debias(ctx, a, b, result.X, options)
	}
	return result, nil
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
