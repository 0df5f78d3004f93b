package bp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// noiseBound returns what Gaussian noise of deviation one stays within, in a norm, with a chance of over 80%.
func noiseBound(a lp.Operator, norm formulate.Norm) float64 {
	rows, cols := a.Dims()
	switch m := float64(rows); norm {
	case formulate.SumNorm:
		return m*math.Sqrt(2/math.Pi) + 2*math.Sqrt(m*(1-2/math.Pi))
	case formulate.DantzigNorm:
		return universal(cols) * slices.Max(append(columnNorms(a), 0))
	}
	return universal(rows)
}

// universal is the threshold of Donoho and Johnstone for so many deviates.
func universal(count int) float64 { return math.Sqrt(2 * math.Log(float64(max(2, count)))) }

// columnNorms returns each column's own for a matrix that is written out, and their root mean square for any other.
// A zero counts as one.
func columnNorms(a lp.Operator) (norms []float64) {
	if m, explicit := a.(*sparse.Matrix); explicit {
		norms = csr.View(m).ColumnSquares(nil)
	} else {
		rows, cols := a.Dims()
		squaredRow, _ := operator.Orthogonal(a)
		norms = slices.Repeat([]float64{squaredRow * float64(rows) / float64(cols)}, cols)
	}
	for j, square := range norms {
		norms[j] = cmp.Or(math.Sqrt(square), 1)
	}
	return norms
}

// debias undoes the shrinkage of x, in place. With known noise it also drops what the refit leaves within that,
// and takes in what the shrinkage had hidden, as the Gauss–Dantzig selector of Candès and Tao does.
func debias(ctx context.Context, a lp.Operator, b, x []float64, options Options) {
	const rounds = 3
	onSupport := factor.Masked{A: a, Scales: make([]float64, len(x)), Rows: make([]float64, len(b))}
	norms, pulls := columnNorms(a), make([]float64, len(x))
	least := options.Sigma * universal(len(x))
	for round := 0; ctx.Err() == nil; round++ {
		for j, v := range x {
			if onSupport.Scales[j] = 0; v != 0 {
				onSupport.Scales[j] = 1
			}
		}
		onSupport.FitTo(ctx, x, b)
		if options.Sigma == 0 || round == rounds {
			break
		}
		a.Mul(onSupport.Rows, x)
		a.MulT(pulls, floats.SubTo(onSupport.Rows, b, onSupport.Rows))
		for j, pull := range pulls {
			if x[j] += pull / (norms[j] * norms[j]); math.Abs(x[j])*norms[j] < least || options.NonNegative && x[j] < 0 {
				x[j] = 0
			}
		}
	}
	for j := 0; j < len(x) && options.NonNegative; j++ {
		x[j] = max(0, x[j])
	}
}
