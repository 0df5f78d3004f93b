package table

import (
	"fmt"
	"regexp"

	"github.com/sparselp/sparselp/internal/files/input"
)

// grouped matches a number whose comma may as well separate thousands.
var grouped = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2},\d{3}$`)

// place is a cell with its row and its column, counted from 0.
type place struct {
	cell        string
	row, column int
}

// marks is the evidence for what a comma in a number means.
type marks struct {
	// point and comma are the first cells with each mark. They are empty until there is one.
	point, comma place
	// commaIsDecimal is set by a cell such as 1,5, or by ";" between the cells.
	commaIsDecimal bool
}

func (m *marks) noteComma(at place) {
	if m.comma.cell == "" {
		m.comma = at
	}
	m.commaIsDecimal = m.commaIsDecimal || !grouped.MatchString(at.cell)
}

func earlier(a, b place) place {
	if a.cell == "" || b.cell != "" && b.row < a.row {
		return b
	}
	return a
}

// CheckCommas reports a comma in the used columns that cannot be trusted to be a decimal mark.
func (f *Frame) CheckCommas(used func(column int) bool) error {
	var all marks
	for column, m := range f.marks {
		if used(column) {
			all = marks{earlier(all.point, m.point), earlier(all.comma, m.comma), all.commaIsDecimal || m.commaIsDecimal}
		}
	}
	comma := all.comma
	switch {
	case comma.cell == "":
	case all.point.cell != "":
		return f.FaultAt(comma.row, comma.column, fmt.Errorf("%s has a comma but %s on line %d has a point, so one may separate thousands; "+
			"use one decimal mark throughout, and no thousands separators", input.Quote(comma.cell), input.Quote(all.point.cell), f.Lines[all.point.row]))
	case !all.commaIsDecimal:
		return f.FaultAt(comma.row, comma.column, fmt.Errorf("the comma in %s may be a decimal mark or separate thousands; "+
			"use a decimal point, and no thousands separators", input.Quote(comma.cell)))
	}
	return nil
}
