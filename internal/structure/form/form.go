package form

import (
	"math"
	"slices"
	"sync"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/sparse"
)

// Form is the program of the package comment. It is not changed once it is made.
type Form struct {
	// A has a row for each score and a column for each weight.
	A *sparse.Matrix
	// Funcs has the function of each weight, and then of each score.
	Funcs  piecewise.Table
	Offset float64

	found  sync.Once
	maxima Maxima
}

// Weights returns the number of weights.
func (f *Form) Weights() int {
	_, cols := f.A.Dims()
	return cols
}

// Scores returns the number of scores.
func (f *Form) Scores() int { return f.Funcs.Len() - f.Weights() }

// Score returns the function of score i.
func (f *Form) Score(i int) piecewise.Convex { return f.Funcs.At(f.Weights() + i) }

// Point has a value and a slope for each argument.
type Point struct{ Value, Slope []float64 }

// NewPoint returns zeros for so many arguments.
func NewPoint(arguments int) Point {
	return Point{make([]float64, arguments), make([]float64, arguments)}
}

// Clone returns a copy.
func (p Point) Clone() Point { return Point{slices.Clone(p.Value), slices.Clone(p.Slope)} }

// Complete sets the values of the scores and the slopes of the weights from the rest of a point.
func (f *Form) Complete(team *parallel.Team, p Point) {
	a, n := csr.View(f.A), f.Weights()
	a.Mul(team, p.Value[n:], p.Value[:n], 1)
	a.MulT(team, p.Slope[:n], p.Slope[n:], 1)
	kernel.Scale(p.Slope[:n], -1, p.Slope[:n])
}

// Objective returns the objective at some values, each taken at the nearest point of its domain.
func (f *Form) Objective(values []float64) float64 {
	sum := f.Offset
	for o, v := range values {
		if v != 0 {
			sum += f.Funcs.At(o).Value(v)
		}
	}
	return sum
}

// Constraints returns the number of scores that are confined to an interval.
func (f *Form) Constraints() (count int) {
	for i := range f.Scores() {
		if !f.Score(i).Finite() {
			count++
		}
	}
	return count
}

// onKnot is the share of a typical knot, or of a score's terms, that a solve which has converged leaves of a zero.
// Beyond nearKnot the terms are not worth a look.
const onKnot, nearKnot = 1e-8, 1e-4

// Snap puts the scores that are all but on a knot there, so that the variables which stood for their
// losses come back as exact zeros. Their rows then hold to that share of their terms.
func (f *Form) Snap(team *parallel.Team, p Point) {
	n := f.Weights()
	team.For(f.Scores(), 10, func(from, to int) {
		for i := from; i < to; i++ {
			g, v := f.Score(i), p.Value[n+i]
			if g.Linear() {
				continue
			}
			knot := g.Knot(g.NearestKnot(v))
			distance := math.Abs(v - knot)
			if distance <= onKnot*math.Abs(knot) || (knot == 0 || distance <= nearKnot*math.Abs(knot)) && distance <= onKnot*f.largestTerm(i, p.Value) {
				p.Value[n+i] = knot
			}
		}
	})
}

func (f *Form) largestTerm(i int, w []float64) (largest float64) {
	index, value := f.A.Row(i)
	for p, j := range index {
		if term := math.Abs(value[p] * w[j]); term > largest {
			largest = term
		}
	}
	return largest
}

// Dual returns the dual program, as a minimum: its weights are the slopes of the scores. Its optimum is minus this one's.
func (f *Form) Dual() *Form {
	d := &Form{A: f.A.Transpose(), Funcs: piecewise.NewTable(f.Funcs.Len()), Offset: -f.Offset}
	// The transpose is a copy.
	_, _, entries := d.A.Raw()
	kernel.Scale(entries, -1, entries)
	buffer := make(piecewise.Convex, piecewise.Room)
	for at := range f.Funcs.Len() {
		g := f.Funcs.At((at + f.Weights()) % f.Funcs.Len())
		d.Funcs.Append(g.Conjugate(buffer))
		d.Offset -= g.Minimum(0)
	}
	return d
}

// FromDual returns a point of the dual program as one of this.
func (f *Form) FromDual(p Point) Point {
	m := f.Scores()
	return Point{slices.Concat(p.Slope[m:], p.Slope[:m]), slices.Concat(p.Value[m:], p.Value[:m])}
}
