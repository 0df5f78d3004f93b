// Package faceoff predicts whether coordinate descent is cheaper over the columns of a matrix or
// over its rows, after Csiba and Richtárik, "Coordinate Descent Face-Off: Primal or Dual?".
package faceoff

import "github.com/sparselp/sparselp/sparse"

// Costs holds the paper's quantities. A coordinate is drawn in proportion to its squared norm and
// costs its number of entries, so each side costs the sum of the products of the two.
type Costs struct {
	Entries float64
	// Columns is C_P, and Rows is C_D.
	Columns, Rows float64
}

// Measure takes one pass over the matrix.
func Measure(x *sparse.Matrix) Costs {
	rows, cols := x.Dims()
	counts, squares := make([]float64, cols), make([]float64, cols)
	c := Costs{Entries: float64(x.NonZeros())}
	for i := range rows {
		index, value := x.Row(i)
		sum := 0.0
		for p, j := range index {
			counts[j]++
			squares[j] += value[p] * value[p]
			sum += value[p] * value[p]
		}
		c.Rows += float64(len(index)) * sum
	}
	for j, count := range counts {
		c.Columns += count * squares[j]
	}
	return c
}

// Totals returns T_P and T_D for a problem whose smoothness over its strong convexity is condition.
func (c Costs) Totals(condition float64) (columns, rows float64) {
	return c.Entries + condition*c.Columns, c.Entries + condition*c.Rows
}
