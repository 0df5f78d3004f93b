package maxipm

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// The rules by which columns enter and leave are heuristic.
const (
	// calmGap is the relative gap below which gradients are steady enough for columns to leave.
	calmGap = 0.1
	// idleShare of the penalty and idleMoves times its last move must separate an idle column's
	// gradient from the penalty.
	idleShare, idleMoves = 0.3, 3
	// worthRetiring is the share of the columns that must be idle for any to leave.
	worthRetiring = 0.2
	// enteringMoves times a gradient's last move must take it past its penalty for a column to enter.
	enteringMoves = 0.5
)

// selectColumns fills next with the columns to go on with, and returns how many of them are new.
func (s *solver) selectColumns(next *workingSet) (added int) {
	set := s.set
	var fresh []column
	if len(set.columns) < s.Weights() {
		// A vertex has no more weights other than zero than it has free duals.
		fresh = s.promising(min(set.freeDuals(), 2*max(len(set.blocks), len(set.columns)))/2+spareColumns, enteringMoves)
	}
	added = len(fresh)
	leaving := s.dropColumns(s.idleColumns())
	next.columns, next.w, next.subgradient = next.columns[:0], next.w[:0], next.subgradient[:0]
	for c, col := range set.columns {
		for ; len(fresh) > 0 && compareColumns(fresh[0], col) < 0; fresh = fresh[1:] {
			s.admit(next, fresh[0])
		}
		if len(leaving) > 0 && leaving[0] == c {
			leaving = leaving[1:]
		} else {
			next.addColumn(col, set.w[c], set.subgradient[c])
		}
	}
	for _, col := range fresh {
		s.admit(next, col)
	}
	return added
}

func (s *solver) move(at int) float64 { return math.Abs(s.gradient[at] - s.lastGradient[at]) }

// admit adds a column at weight zero. Its subgradient starts further inside the penalty
// the less certain its gradient is.
func (s *solver) admit(next *workingSet, col column) {
	at, penalty := s.place(col), s.Penalty[col.feature]
	size := math.Abs(s.gradient[at])
	room := min(penalty, max(math.Abs(penalty-size), s.move(at))) / 2
	next.addColumn(col, 0, inside(math.Copysign(min(size, penalty-room), s.gradient[at]), penalty))
	if size > penalty && s.relativeGap() < calmGap {
		s.columnReturned[at] = true
	}
}

// idleColumns lists the working columns whose gradient stays well inside its penalty, if there are
// enough of them to pay for the change.
func (s *solver) idleColumns() []int {
	if s.relativeGap() >= calmGap {
		return nil
	}
	var idle []int
	for c, col := range s.set.columns {
		at, penalty := s.place(col), s.Penalty[col.feature]
		slack := penalty - larger(math.Abs(s.gradient[at]), math.Abs(s.set.subgradient[c]))
		if slack > larger(idleMoves*s.move(at), idleShare*penalty) && !s.columnReturned[at] && !s.system.sides.holds(s.system.weight(col)) {
			idle = append(idle, c)
		}
	}
	if float64(len(idle)) < worthRetiring*float64(len(s.set.columns)) {
		return nil
	}
	return idle
}

// dropColumns moves the other weights so that they make up for those about to be set to zero. It
// returns the columns for which they can.
func (s *solver) dropColumns(leaving []int) []int {
	if len(leaving) == 0 {
		return nil
	}
	b := &s.rightSide
	clear(b.u)
	b.r = make([]float64, len(b.u))
	b.subgradient = b.r
	clear(b.y)
	clear(b.q)
	b.sideY, b.sideQ = nil, nil
	for _, c := range leaving {
		b.u[c] = -s.set.w[c]
	}
	s.system.solve(&s.newton, b)
	leaving = slices.DeleteFunc(leaving, func(c int) bool { return !s.vanishes(c) })
	if len(leaving) > 0 {
		kernel.Axpy(s.set.w, 1, s.newton.dw)
	}
	return leaving
}
