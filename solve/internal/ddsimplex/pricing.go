package ddsimplex

import (
	"cmp"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/dd"
)

// candidate is a move that lowers the objective: of a column into a piece, or of the tight row in a slot.
type candidate struct {
	basicColumn
	// slot is −1 for a column.
	slot      int
	direction float64
	// Candidates are compared by rank, and then by how steeply the objective falls.
	rank      rank
	steepness float64
}

type rank int

const (
	none rank = iota
	// acrossEquation moves an equation from one end of its widening to the other, which gains next to nothing.
	acrossEquation
	fromBreakpoint
	// superbasic is a column between two breakpoints, which the crossover takes first.
	superbasic
)

func (s *Solver) consider(c candidate) {
	if c.rank > s.entering.rank || c.rank == s.entering.rank && c.steepness > s.entering.steepness {
		s.entering = c
	}
}

// cost returns the derivative of the objective along a column whose own function has the given slope.
// While rows are violated, the columns cost nothing.
func (s *Solver) cost(j int, slope float64) dd.Float {
	if s.violations > 0 {
		return dd.Float{}
	}
	return entry(s.Linear, j).Add(dd.From(slope))
}

// price finds the duals and the best candidate, and reports whether there is one.
func (s *Solver) price() bool {
	s.findDuals()
	s.entering = candidate{}
	for j, slot := range s.columnSlot {
		if slot < 0 {
			s.priceColumn(j, 1)
			s.priceColumn(j, -1)
		}
	}
	// A row's edge is a column of the inverse, so its length is at hand.
	squares := make([]float64, len(s.tight))
	for q, row := range s.inverse {
		size := s.ColumnSizes[s.basic[q].column]
		for p, v := range row {
			squares[p] += v.Hi * size * v.Hi * size
		}
	}
	for p, t := range s.tight {
		if fall := t.side * s.duals.value[t.row].Hi; fall > 0 {
			c := candidate{slot: p, direction: -t.side, rank: fromBreakpoint, steepness: fall / math.Sqrt(squares[p])}
			if s.RowLower[t.row] == s.RowUpper[t.row] {
				c.rank = acrossEquation
			}
			s.consider(c)
		}
	}
	return s.entering.rank != none
}

func (s *Solver) findDuals() {
	s.duals.clear()
	s.dualActivity.clear()
	setDual := func(i int, y dd.Float, noise float64) {
		s.duals.value[i] = y
		s.dualActivity.addLine(s.Row(i), y, noise)
		s.work += len(s.Row(i).Index)
	}
	for i := 0; i < len(s.violated) && s.violations > 0; i++ {
		if side := s.violated[i]; side != 0 {
			setDual(i, dd.From(-side/s.RowSizes[i]), 0)
		}
	}
	rhs := newMeasured(len(s.basic))
	for q, b := range s.basic {
		cost := s.cost(b.column, b.slope)
		rhs.value[q], rhs.noise[q] = cost.Sub(s.dualActivity.value[b.column]), s.dualActivity.noise[b.column]+dd.Noise*cost.Abs()
	}
	y := s.solve(rhs, true)
	for p, t := range s.tight {
		setDual(t.row, y.value[p], y.noise[p])
	}
}

func (s *Solver) priceColumn(j int, direction float64) {
	f, x := &s.Columns[j], s.x[j].Hi
	if direction > 0 && x >= f.Upper || direction < 0 && x <= f.Lower {
		return
	}
	c := candidate{basicColumn: basicColumn{column: j}, slot: -1, direction: direction, rank: fromBreakpoint}
	c.lower, c.upper, c.slope = f.Piece(cmp.Or(x, direction))
	cost := s.cost(j, c.slope)
	fall := direction * s.dualActivity.value[j].Sub(cost).Hi
	if fall <= s.dualActivity.noise[j]+dd.Noise*cost.Abs() {
		return
	}
	if x != 0 && f.Smooth(x) {
		c.rank = superbasic
	}
	c.steepness = fall / s.ColumnSizes[j]
	s.consider(c)
}
