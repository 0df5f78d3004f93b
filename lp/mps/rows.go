package mps

import (
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

type rowKind byte

const (
	freeRow      rowKind = 'N'
	equalRow     rowKind = 'E'
	atMostRow    rowKind = 'L'
	atLeastRow   rowKind = 'G'
	objectiveRow rowKind = 'O' // an N row in the file
)

// given is a number of the file with its line, which is 0 if the file gives none.
type given struct {
	value float64
	line  int
}

type row struct {
	name string
	kind rowKind
	// constraint is the row's place in the matrix, which has no N rows.
	constraint int32
	// lastColumn, counted from 1, is the latest with an entry in this row.
	lastColumn  int
	side, width given
}

func (r *row) isConstraint() bool { return r.kind != freeRow && r.kind != objectiveRow }

func parseRow(fields []string) (record, error) {
	if len(fields) != 2 {
		return record{}, wrongCount(fields, "a row type and a name")
	}
	kind := strings.ToUpper(fields[0])
	if len(kind) != 1 || !strings.ContainsAny(kind, "NELG") {
		return record{}, fmt.Errorf("%s is not a row type; use N, E, L or G", input.Quote(fields[0]))
	}
	return record{kind: kind, name: fields[1]}, nil
}

func (p *parser) addRow(r record) error {
	if _, found := p.rowIndex[r.name]; found {
		return fmt.Errorf("row %s is declared twice; give each row a name of its own", input.Quote(r.name))
	}
	added := row{name: r.name, kind: rowKind(r.kind[0]), constraint: p.constraints}
	switch {
	case added.kind != freeRow:
		p.constraints++
	case r.name == p.objectiveName || p.objectiveName == "" && !p.hasObjective:
		added.kind, p.hasObjective = objectiveRow, true
	default:
		p.warn(p.lines.Number(), droppedRow, r.name)
	}
	p.rowIndex[r.name] = len(p.rows)
	p.rows = append(p.rows, added)
	return nil
}

// addSides takes a line of RHS or RANGES.
func (p *parser) addSides(r record) error {
	for _, entry := range r.pairs[:r.count] {
		if err := p.setSide(&p.rows[entry.index], entry.value); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) setSide(r *row, value float64) error {
	target, what := &r.side, "right-hand side"
	if p.section == inRanges {
		target, what = &r.width, "range"
		if !r.isConstraint() {
			p.warn(p.lines.Number(), rangeOnFreeRow, r.name)
		}
	}
	if target.line != 0 {
		return fmt.Errorf("row %s already has a %s, on line %d; keep one", input.Quote(r.name), what, target.line)
	}
	*target = given{value, p.lines.Number()}
	return r.checkSides()
}

func (r *row) checkSides() error {
	if r.kind == objectiveRow && math.IsInf(r.side.value, 0) {
		return fmt.Errorf("the constant of the objective %s is infinite; give a finite one", input.Quote(r.name))
	}
	if !r.isConstraint() || math.Abs(r.side.value) < infinity {
		return nil
	}
	if r.width.line != 0 {
		return fmt.Errorf("row %s has a range and an infinite right-hand side (1e20 or more); make that finite, or remove the range",
			input.Quote(r.name))
	}
	if lower, upper := r.bounds(); lower == upper {
		return fmt.Errorf("no point meets the infinite right-hand side (1e20 or more) of row %s; correct its sign, or scale the row",
			input.Quote(r.name))
	}
	return nil
}

func (r *row) bounds() (lower, upper float64) {
	side, width := asBound(r.side.value), asBound(r.width.value)
	switch {
	case r.kind == equalRow:
		return side + min(width, 0), side + max(width, 0)
	case r.kind == atMostRow && r.width.line == 0:
		return math.Inf(-1), side
	case r.kind == atMostRow:
		return side - math.Abs(width), side
	case r.width.line == 0:
		return side, math.Inf(1)
	}
	return side, side + math.Abs(width)
}
