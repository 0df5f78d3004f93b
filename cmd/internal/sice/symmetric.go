package sice

import (
	"math"

	"github.com/sparselp/sparselp/sparse"
)

// looksLikeCovariance reports a symmetric matrix with a positive diagonal, which samples all but never form.
// Its two halves may have been rounded apart, or one may have been left as zeros.
func looksLikeCovariance(x *sparse.Matrix) bool {
	const rounding = 1e-3
	rows, cols := x.Dims()
	if rows != cols || rows < 2 {
		return false
	}
	sizes := make([]float64, rows)
	for i := range sizes {
		if x.At(i, i) <= 0 {
			return false
		}
		sizes[i] = math.Sqrt(x.At(i, i))
	}
	symmetric, upper, lower := true, false, false
	for i := range rows {
		index, value := x.Row(i)
		for at, j := range index {
			scale := sizes[i] * sizes[j]
			if math.Abs(value[at]) > (1+rounding)*scale {
				return false
			}
			symmetric = symmetric && math.Abs(value[at]-x.At(int(j), i)) <= rounding*scale
			upper, lower = upper || int(j) > i, lower || int(j) < i
		}
	}
	return symmetric && upper || upper != lower && rows > 2
}
