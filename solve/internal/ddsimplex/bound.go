package ddsimplex

import (
	"iter"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/dd"
)

// exactShare is the share of its terms by which a reduced cost may have the wrong sign and count as
// zero. The bound is then exact for a matrix whose entries differ by a hundred millionth of their rounding,
// and for ℓ₁ weights within theirs.
const exactShare = 1e-24

// Bound returns what the duals prove of the widened program by weak duality, or −Inf. It uses nothing
// of the basis, so it holds whatever has gone wrong there.
func (s *Solver) Bound() float64 {
	sum, terms := s.Offset, s.Offset.Abs()
	add := func(a, b dd.Float) {
		sum, terms = sum.AddMul(a, b), terms+a.Abs()*b.Abs()
	}
	dualActivity := newMeasured(len(s.x))
	for i, y := range s.duals.value {
		if y.Hi == 0 {
			continue
		}
		side := s.boundOf(tightRow{i, -y.Hi})
		if math.IsInf(side.Hi, 0) {
			return math.Inf(-1)
		}
		add(y, side.Add(entry(s.Shift, i)))
		dualActivity.addLine(s.Row(i), y, 0)
	}
	for j, f := range s.Columns {
		linear := entry(s.Linear, j)
		g := dualActivity.value[j].Sub(linear)
		noise := exactShare*(dualActivity.noise[j]/dd.Noise+linear.Abs()) + dd.Roundoff*max(f.Right, -f.Left)
		at := f.Clamp(0)
		switch {
		case g.Sub(dd.From(f.Right)).Hi > noise:
			at = f.Upper
		case g.Sub(dd.From(f.Left)).Hi < -noise:
			at = f.Lower
		}
		if math.IsInf(at, 0) {
			return math.Inf(-1)
		}
		_, _, slope := f.Piece(at)
		add(dd.From(at), dd.From(slope).Sub(g))
	}
	if bound := sum.Hi - dd.Noise*terms - 4*dd.Roundoff*sum.Abs(); !math.IsNaN(bound) {
		return bound
	}
	return math.Inf(-1)
}

// Violations yields, for each row that a point breaks, by how much, and the size of its terms.
func (p *Program) Violations(x []float64) iter.Seq2[float64, float64] {
	return func(yield func(excess, terms float64) bool) {
		activity := newMeasured(len(p.RowLower))
		p.multiply(activity, dd.Widen(x))
		for i, v := range activity.value {
			if excess := max(p.RowLower[i]-v.Hi, v.Hi-p.RowUpper[i]); !(excess <= 0) && !yield(excess, activity.noise[i]/dd.Noise) {
				return
			}
		}
	}
}
