package table

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
)

// grouped matches a number whose comma may as well separate thousands.
var grouped = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2},\d{3}$`)

// place is a cell with its line and its column, counted from 0.
type place struct {
	cell         string
	line, column int
}

// numberParser parses cells, and gathers the evidence for what a comma in them means.
type numberParser struct {
	// point and comma are the first cells with each mark. Their lines are 0 until there is one.
	point, comma place
	// commaIsDecimal is set by a cell such as 1,5, or by ";" between the cells.
	commaIsDecimal bool
}

func (p *numberParser) parse(at place) (float64, bool) {
	value, ok := number.Parse(at.cell)
	if !ok {
		if value, ok = parseLocal(at.cell); ok && strings.Contains(at.cell, ",") {
			p.noteComma(at)
		}
	}
	if ok && p.point.line == 0 && strings.Contains(at.cell, ".") {
		p.point = at
	}
	return value, ok
}

func (p *numberParser) noteComma(at place) {
	if p.comma.line == 0 {
		p.comma = at
	}
	p.commaIsDecimal = p.commaIsDecimal || !grouped.MatchString(at.cell)
}

// doubt returns why the comma at p.comma cannot be trusted to be a decimal mark, or nil.
func (p *numberParser) doubt() error {
	switch {
	case p.comma.line == 0:
		return nil
	case p.point.line != 0:
		return fmt.Errorf("%s has a comma but %s on line %d has a point, so one may separate thousands; "+
			"use one decimal mark throughout, and no thousands separators", input.Quote(p.comma.cell), input.Quote(p.point.cell), p.point.line)
	case !p.commaIsDecimal:
		return fmt.Errorf("the comma in %s may be a decimal mark or separate thousands; "+
			"use a decimal point, and no thousands separators", input.Quote(p.comma.cell))
	}
	return nil
}

// notANumber says why a cell has no value.
func notANumber(cell string) error {
	switch {
	case cell == "":
		return errEmptyCell
	case kindOf(cell) == missing:
		return fmt.Errorf("%s is a missing or infinite value; fill in the cell, or remove the row", input.Quote(cell))
	case kindOf(cell) == dressed:
		return fmt.Errorf("%s is not a plain finite number; write it like -1234.5, without units or thousands separators", input.Quote(cell))
	}
	return fmt.Errorf("%s is not a number; only the header, the label column and a first column of names may hold text, "+
		"so correct the cell or remove the column", input.Quote(cell))
}
