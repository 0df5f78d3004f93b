package explicit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Found is a sum of maxima with the way back to the problem that it was found in.
type Found struct {
	*maxsum.Program
	// restore takes the weights, and the residuals and duals of the blocks, as they were found.
	restore func(weights, residuals, duals []float64) (x, y []float64)
	// dualForm says that the duals are the problem's variables.
	dualForm bool
	// intercept is the weight that was moved to the end, or −1.
	intercept int
	// signs has −1 for each block whose residual was negated.
	signs []float64
}

// Find returns nil if the problem has neither form.
func Find(p *lp.Problem) *Found {
	a, ok := p.A.(*sparse.Matrix)
	if !ok || a.NonZeros() == 0 || p.Recourse != nil {
		return nil
	}
	if found := findDual(p, a); found != nil {
		return found
	}
	return findPrimal(p, a)
}

// blocks are losses max(lower·r, upper·r) of r = margin − row·w.
type blocks struct {
	rows                 *sparse.Matrix
	margin, lower, upper []float64
}

// arrange states the blocks as the engines like them best: hinges that open one way, with margins of one if
// that is what they are, and the intercept last.
func arrange(b blocks, penalty []float64) *Found {
	n := len(b.margin)
	if n == 0 || len(penalty) == 0 {
		return nil
	}
	f := &Found{intercept: findIntercept(b.rows, penalty), signs: slices.Repeat([]float64{1}, n)}
	p := &maxsum.Program{Operator: &maxsum.Operator{X: b.rows, Classes: 2, Label: slices.Repeat([]int32{1}, n), Intercept: f.intercept >= 0}, Penalty: penalty}
	if f.Program = p; p.Intercept {
		p.Penalty = append(slices.Delete(slices.Clone(penalty), f.intercept, f.intercept+1), 0)
	}
	p.Margin, p.Slope, p.Cost = make([]float64, 0, n), make([]float64, 0, n), make([]float64, 0, n)
	hinges := !slices.Contains(p.Penalty[:len(penalty)-min(1, f.intercept+1)], 0)
	for i := range n {
		lower, upper := b.lower[i], b.upper[i]
		if upper == 0 || lower < 0 && p.Intercept && b.rows.At(i, f.intercept) < 0 {
			f.signs[i], lower, upper = -1, -upper, -lower
		}
		p.Margin, p.Slope, p.Cost = append(p.Margin, f.signs[i]*b.margin[i]), append(p.Slope, lower), append(p.Cost, upper-lower)
		hinges = hinges && lower == 0 && p.Margin[i] == 1
		// A label of zero negates the row.
		if p.Intercept && f.signs[i]*b.rows.At(i, f.intercept) < 0 || !p.Intercept && f.signs[i] < 0 {
			p.Label[i] = 0
		}
	}
	if hinges {
		p.Margin, p.Slope = nil, nil
	}
	if p.Intercept {
		p.X = withOnesLast(b.rows, f.intercept)
	}
	return f
}

// findIntercept returns a free column that has 1 or −1 in every row, or −1.
func findIntercept(rows *sparse.Matrix, penalty []float64) int {
	n, _ := rows.Dims()
	first, _ := rows.Row(0)
	for _, j := range first {
		i := 0
		for i < n && penalty[j] == 0 && math.Abs(rows.At(i, int(j))) == 1 {
			i++
		}
		if i == n {
			return int(j)
		}
	}
	return -1
}

// withOnesLast divides each row by its entry in one column, and moves that column to the end.
func withOnesLast(rows *sparse.Matrix, column int) *sparse.Matrix {
	n, cols := rows.Dims()
	for i := range n {
		// The rows are this package's own copy.
		index, value := rows.Row(i)
		at, _ := slices.BinarySearch(index, int32(column))
		if value[at] < 0 {
			floats.Scale(-1, value)
		}
		for ; at+1 < len(index); at++ {
			index[at], value[at] = index[at+1]-1, value[at+1]
		}
		index[at], value[at] = int32(cols-1), 1
	}
	return rows
}

// Restore returns a solution of the program as a point of the problem. With snap, its variables that
// are nearly on a bound are put exactly there.
func (f *Found) Restore(solution *lp.Solution, snap bool) (x, y []float64) {
	weights := slices.Clone(solution.X[:f.Weights()])
	residuals, duals := make([]float64, len(f.signs)), slices.Clone(solution.Y)
	f.NewProducts(nil).Margins(residuals, weights)
	typical := 0.0
	for i, score := range residuals {
		residuals[i] = f.MarginOf(i) - score
		typical += math.Abs(f.MarginOf(i)) / float64(len(residuals))
	}
	for i, sign := range f.signs {
		if snap && math.Abs(residuals[i]) <= onKink*typical {
			residuals[i] = 0
		}
		if lower, upper := f.SlopeOf(i), f.SlopeOf(i)+f.Cost[i]; snap && f.dualForm && residuals[i] != 0 {
			duals[i] = snapTo(snapTo(duals[i], lower, f.Cost[i]), upper, f.Cost[i])
		}
		residuals[i], duals[i] = sign*residuals[i], sign*duals[i]
	}
	if f.intercept >= 0 {
		weights = slices.Insert(weights[:len(weights)-1], f.intercept, weights[len(weights)-1])
	}
	return f.restore(weights, residuals, duals)
}

// onKink is the share of a typical margin, or of a dual's range, that is left of zero by a solve that has converged.
const onKink = 1e-7

func snapTo(v, bound, scale float64) float64 {
	if math.Abs(v-bound) <= onKink*scale {
		return bound
	}
	return v
}
