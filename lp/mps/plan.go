package mps

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/sparselp/sparselp/internal/files/input"
)

// plan is a model in the terms that MPS has. Making it finds what cannot be written before
// anything is.
type plan struct {
	// rows has the problem's rows, and after them the ceilings.
	rows []writtenRow
	// parts has the variables to write, in the order of their columns.
	parts []part
	// rowCeiling and columnCeiling give the extra row that holds an upper bound which is below
	// its lower bound. A range cannot say that, and some readers refuse it in BOUNDS.
	rowCeiling, columnCeiling map[int]int

	title, objective, sideSet, rangeSet, boundSet string
}

type writtenRow struct {
	name        string
	kind        rowKind
	side, width float64
}

// part is a variable as written: one of the problem's, or one of its two halves.
type part struct {
	name                     string
	column                   int
	sign, cost, lower, upper float64
}

func newPlan(m *Model, l layout) (*plan, error) {
	if m == nil {
		return nil, errors.New("mps: the model is nil; give one with a Problem")
	}
	if err := m.Problem.Validate(); err != nil {
		return nil, err
	}
	rows, cols := m.Problem.A.Dims()
	rowSpace, rowNames, err := newNamespace(l, m.RowNames, rows, "row")
	if err != nil {
		return nil, err
	}
	columnSpace, columnNames, err := newNamespace(l, m.ColumnNames, cols, "column")
	if err != nil {
		return nil, err
	}
	if err := checkBounds(m, rowNames, columnNames); err != nil {
		return nil, err
	}
	p := &plan{title: title(m.Name), rowCeiling: map[int]int{}, columnCeiling: map[int]int{}}
	p.addRows(m, rowNames)
	p.addParts(m, columnNames, columnSpace)
	for i := rows; i < len(p.rows); i++ {
		p.rows[i].name = rowSpace.claim("UP"+strconv.Itoa(i-rows+1), "")
	}
	// A set that is called like a row or a column makes some readers think that it has no name.
	p.objective, p.sideSet, p.rangeSet = rowSpace.claim("COST", ""), rowSpace.claim("RHS", ""), rowSpace.claim("RANGE", "")
	p.boundSet = columnSpace.claim("BOUND", "")
	return p, nil
}

func title(name string) string {
	if name == "" {
		return "LP"
	}
	s := namespace{layout: freeLayout}
	return s.claim(s.repair(name), "")
}

func checkBounds(m *Model, rowNames, columnNames []string) error {
	const text = "mps: %s %s lies between %g and %g, but MPS takes a bound or range of 1e20 as infinite; scale it, or use an infinity"
	for i, name := range rowNames {
		if lower, upper := m.Problem.RowBounds(i); tooLarge(lower) || tooLarge(upper) || tooLarge(max(upper-lower, 0)) {
			return fmt.Errorf(text, "row", input.Quote(name), lower, upper)
		}
	}
	for j, name := range columnNames {
		if lower, upper := m.Problem.Bounds(j); tooLarge(lower) || tooLarge(upper) {
			return fmt.Errorf(text, "column", input.Quote(name), lower, upper)
		}
	}
	return nil
}

func tooLarge(bound float64) bool { return asBound(bound) != bound }

func (p *plan) addRows(m *Model, names []string) {
	p.rows = make([]writtenRow, len(names))
	for i, name := range names {
		lower, upper := m.Problem.RowBounds(i)
		if upper < lower {
			p.rowCeiling[i], upper = p.addCeiling(upper), math.Inf(1)
		}
		p.rows[i] = rowBetween(name, lower, upper)
	}
}

func (p *plan) addCeiling(upper float64) int {
	p.rows = append(p.rows, writtenRow{kind: atMostRow, side: upper})
	return len(p.rows) - 1
}

// rowBetween starts a range from the bound nearer to zero, so that the other, which the reader
// computes, loses no more than its last bit.
func rowBetween(name string, lower, upper float64) writtenRow {
	width := upper - lower
	if math.IsInf(width, 0) {
		width = 0
	}
	switch {
	case lower == upper:
		return writtenRow{name, equalRow, lower, 0}
	case math.IsInf(lower, 0) && math.IsInf(upper, 0):
		// Readers drop an N row, which would renumber the rest.
		return writtenRow{name, atMostRow, 1e30, 0}
	case math.Abs(lower) <= math.Abs(upper):
		return writtenRow{name, atLeastRow, lower, width}
	}
	return writtenRow{name, atMostRow, upper, width}
}

func (p *plan) addParts(m *Model, names []string, space *namespace) {
	p.parts = make([]part, 0, len(names))
	for j, name := range names {
		cost, l1 := m.Problem.Costs(j)
		lower, upper := m.Problem.Bounds(j)
		if upper < lower {
			p.columnCeiling[j], upper = p.addCeiling(upper), math.Inf(1)
		}
		switch {
		case l1 == 0 || lower >= 0:
			p.parts = append(p.parts, part{name, j, 1, cost + l1, lower, upper})
		case upper <= 0:
			p.parts = append(p.parts, part{name, j, 1, cost - l1, lower, upper})
		default:
			p.parts = append(p.parts,
				part{space.claim(name, "+"), j, 1, l1 + cost, 0, upper},
				part{space.claim(name, "-"), j, -1, l1 - cost, 0, -lower})
		}
	}
}
