package mps

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

var errSemicontinuous = errors.New("semi-continuous variables are not supported; use an ordinary bound, or a solver for such models")

// errNewColumn comes with a usable record, which counts only if the line has no reading with a known column.
var errNewColumn = errors.New("the column is not in COLUMNS")

func (p *parser) parseBound(fields []string) (record, error) {
	if len(fields) < 2 || len(fields) > 4 {
		return record{}, wrongBound(fields)
	}
	r := record{kind: strings.ToUpper(fields[0]), count: 1}
	needsValue, err := takesValue(r.kind)
	if err != nil {
		return r, err
	}
	rest := fields[1:]
	if p.hasSetName(rest, needsValue) {
		r.name, rest = rest[0], rest[1:]
	}
	if needsValue && len(rest) == 1 {
		return r, wrongBound(fields)
	}
	j, found := p.columnIndex[rest[0]]
	if r.pairs[0].index = j; len(rest) == 2 {
		r.pairs[0].value, err = parseNumber(rest[1])
	}
	if err == nil && !found {
		r.newColumn, err = rest[0], errNewColumn
	}
	return r, err
}

func wrongBound(fields []string) error {
	return wrongCount(fields, "a bound type, an optional set name, a column, and a number unless the type is FR, MI, PL or BV")
}

func takesValue(kind string) (bool, error) {
	switch kind {
	case "LO", "UP", "FX", "LI", "UI":
		return true, nil
	case "FR", "MI", "PL", "BV":
		return false, nil
	case "SC", "SI":
		return false, errSemicontinuous
	}
	return false, fmt.Errorf("%s is not a bound type; use LO, UP, FX, FR, MI or PL", input.Quote(kind))
}

// hasSetName tells a set and a column from a column and a value. Even the types that need no
// value often come with one.
func (p *parser) hasSetName(fields []string, needsValue bool) bool {
	if len(fields) != 2 {
		return len(fields) == 3
	}
	_, firstIsColumn := p.columnIndex[fields[0]]
	_, secondIsColumn := p.columnIndex[fields[1]]
	if needsValue {
		return secondIsColumn && !firstIsColumn
	}
	return secondIsColumn || !firstIsColumn
}

func (p *parser) addBound(r record) error {
	if r.newColumn != "" {
		r.pairs[0].index, p.amongIntegers = len(p.columns), false
		p.warn(p.lines.Number(), newColumn, r.newColumn)
		if err := p.addColumn(r.newColumn); err != nil {
			return err
		}
	}
	c, value := &p.columns[r.pairs[0].index], asBound(r.pairs[0].value)
	if r.kind == "BV" || r.kind == "LI" || r.kind == "UI" {
		if err := p.dropIntegrality(c.name); err != nil {
			return err
		}
	}
	switch r.kind {
	case "LO", "LI":
		return p.setLower(c, value)
	case "UP", "UI":
		return p.setUpper(c, value)
	case "MI":
		return p.setLower(c, math.Inf(-1))
	case "PL":
		return p.setUpper(c, math.Inf(1))
	case "FR":
		return p.setBoth(c, math.Inf(-1), math.Inf(1))
	case "BV":
		return p.setBoth(c, 0, 1)
	}
	return p.setBoth(c, value, value)
}

func (p *parser) setBoth(c *column, lower, upper float64) error {
	if err := p.setLower(c, lower); err != nil {
		return err
	}
	return p.setUpper(c, upper)
}

func (p *parser) setLower(c *column, value float64) error {
	if math.IsInf(value, 1) {
		return fmt.Errorf("no value meets the infinite lower bound (1e20 or more) of column %s; correct its sign, or scale the column",
			input.Quote(c.name))
	}
	return p.setOnce(c, &c.lower, value)
}

func (p *parser) setUpper(c *column, value float64) error {
	if math.IsInf(value, -1) {
		return fmt.Errorf("no value meets the infinite upper bound (-1e20 or less) of column %s; correct its sign, or scale the column",
			input.Quote(c.name))
	}
	return p.setOnce(c, &c.upper, value)
}

// setOnce refuses to overrule a bound, because solvers disagree on which of the two counts.
func (p *parser) setOnce(c *column, bound *given, value float64) error {
	if bound.line != 0 && bound.value != value {
		return fmt.Errorf("line %d already set this bound of column %s, to %g; keep one of the two",
			bound.line, input.Quote(c.name), bound.value)
	}
	*bound = given{value, p.lines.Number()}
	return nil
}

// columnBounds fills in what the file left unsaid.
func (p *parser) columnBounds(c *column) (lower, upper float64) {
	switch hasLower, hasUpper := c.lower.line != 0, c.upper.line != 0; {
	case c.markedLine != 0 && !hasLower && !hasUpper:
		p.warn(c.markedLine, impliedBinary, c.name)
		return 0, 1
	case !hasUpper:
		return c.lower.value, math.Inf(1)
	case !hasLower && c.upper.value < 0:
		p.warn(c.upper.line, releasedLower, c.name)
		return math.Inf(-1), c.upper.value
	}
	return c.lower.value, c.upper.value
}
