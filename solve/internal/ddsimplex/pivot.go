package ddsimplex

import (
	"cmp"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/verdict"
)

// blocker is what ends a move: a basic column, a row, or the far end of the moving column's own piece.
type blocker struct {
	step dd.Float
	// slot is that of a basic column and row the number of a row, or −1. Side is the end that is reached.
	slot, row int
	side      float64
}

// pivot moves the entering candidate as far as it can go, and changes the basis to match.
func (s *Solver) pivot() error {
	s.findDirection()
	block := s.ratioTest()
	if math.IsInf(block.step.Hi, 1) && s.violations == 0 {
		return ErrUnbounded
	}
	if !(block.step.Hi < math.Inf(1)) {
		return verdict.ErrStalled
	}
	for q, b := range s.basic {
		s.x[b.column] = s.x[b.column].AddMul(block.step, s.move.value[q])
	}
	dd.Axpy(s.activity.value, block.step, s.rowMove.value)
	if block.slot >= 0 {
		s.x[s.basic[block.slot].column] = s.basic[block.slot].end(block.side)
	}
	if block.row >= 0 && s.violated[block.row] != 0 {
		s.violated[block.row] = 0
		s.violations--
	}
	if s.entering.slot < 0 {
		s.admitColumn(block)
	} else {
		s.releaseRow(block)
	}
	return nil
}

func (b basicColumn) end(side float64) dd.Float {
	if side < 0 {
		return dd.From(b.lower)
	}
	return dd.From(b.upper)
}

// findDirection finds the move of the basic columns that keeps the other tight rows where they are.
func (s *Solver) findDirection() {
	e, rhs := s.entering, newMeasured(len(s.tight))
	s.rowMove.clear()
	if e.slot >= 0 {
		rhs.value[e.slot] = dd.From(e.direction)
	} else {
		s.rowMove.addLine(s.Column(e.column), dd.From(e.direction), 0)
		for p, t := range s.tight {
			rhs.value[p] = s.rowMove.value[t.row].Neg()
		}
	}
	s.move = s.solve(rhs, false)
	for q, b := range s.basic {
		s.rowMove.addLine(s.Column(b.column), s.move.value[q], s.move.noise[q])
		s.work += len(s.Column(b.column).Index)
	}
	s.work += len(s.x) + len(s.lower)
}

// leastPivot is how many times its error a row's rate must be to block. A smaller pivot would leave the
// inverse with fewer than three digits.
const leastPivot = 1e3

func (s *Solver) ratioTest() blocker {
	first := blocker{step: dd.From(math.Inf(1))}
	consider := func(at, end, rate dd.Float, b blocker) {
		if math.IsInf(end.Hi, 0) {
			return
		}
		b.step = end.Sub(at).Div(rate)
		if b.step.Hi < 0 {
			b.step = dd.Float{}
		}
		if b.step.Less(first.step) {
			first = b
		}
	}
	e := s.entering
	if e.slot < 0 {
		consider(s.x[e.column], e.end(e.direction), dd.From(e.direction), blocker{slot: -1, row: -1, side: e.direction})
	}
	for q, b := range s.basic {
		if rate := s.move.value[q]; rate.Abs() > leastPivot*s.move.noise[q] {
			side := math.Copysign(1, rate.Hi)
			consider(s.x[b.column], b.end(side), rate, blocker{slot: q, row: -1, side: side})
		}
	}
	for i, rate := range s.rowMove.value {
		side := math.Copysign(1, rate.Hi)
		if slot := s.rowSlot[i]; slot >= 0 && slot != e.slot || rate.Abs() <= leastPivot*s.rowMove.noise[i] || s.violated[i] == side {
			continue
		}
		// A violated row stops where it comes into its range.
		side = cmp.Or(s.violated[i], side)
		consider(s.activity.value[i], s.boundOf(tightRow{i, side}), rate, blocker{slot: -1, row: i, side: side})
	}
	return first
}

func (s *Solver) admitColumn(block blocker) {
	e := s.entering
	if block.slot < 0 && block.row < 0 {
		s.x[e.column] = e.end(e.direction)
		return
	}
	s.x[e.column] = s.x[e.column].AddMul(block.step, dd.From(e.direction))
	u := make([]dd.Float, len(s.basic))
	dd.Axpy(u, dd.From(-e.direction), s.move.value)
	if block.slot >= 0 {
		s.replaceColumn(block.slot, e.basicColumn, u)
		return
	}
	s.grow(e.basicColumn, tightRow{block.row, block.side}, u, s.throughInverse(block.row), s.rowMove.value[block.row].Scale(e.direction))
}

func (s *Solver) releaseRow(block blocker) {
	switch p := s.entering.slot; {
	case block.slot >= 0:
		s.shrink(block.slot, p)
	case block.row == s.tight[p].row:
		s.tight[p].side = block.side
	default:
		v := s.throughInverse(block.row)
		// The ratio test has seen the pivot, which this solve may have taken for rounding.
		v[p] = s.rowMove.value[block.row].Scale(s.entering.direction)
		s.replaceRow(p, tightRow{block.row, block.side}, v)
	}
}

// throughInverse returns row i times K⁻¹.
func (s *Solver) throughInverse(i int) []dd.Float {
	return s.solve(gather(s.Row(i), s.columnSlot, len(s.basic)), true).value
}
