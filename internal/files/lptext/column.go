package lptext

import (
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

type column struct {
	name string
	cost float64
	interval
	binary bool
	// boundLine is the last line of Bounds that names the column.
	boundLine int
}

func (p *parser) takeVariable() int {
	j, found := p.columnIndex[p.token.text]
	if !found {
		name := strings.Clone(p.token.text) // A copy lets go of the line.
		j = len(p.columns)
		p.columnIndex[name], p.columns = j, append(p.columns, column{name: name, interval: interval{0, math.Inf(1)}})
		if p.section > constraints {
			p.warn(p.lines.Number(), unusedVariable, name)
		}
	}
	p.advance()
	return j
}

const boundForms = "write a bound as x <= 4, -1 <= x <= 4, x = 2 or x free"

// readBound lets a later bound overrule an earlier one, as all readers of the format do.
func (p *parser) readBound() error {
	hasLeft, line := !p.atVariable(), p.lines.Number()
	left := interval{math.NaN(), math.NaN()}
	var before float64
	if hasLeft {
		var err error
		if before, err = p.readLeftSide(&left); err != nil {
			return err
		}
	}
	if !p.atVariable() {
		return p.unexpected(boundForms)
	}
	j := p.takeVariable()
	c := &p.columns[j]
	c.boundLine = line
	if !math.IsNaN(left.lower) {
		c.lower = left.lower
	}
	if !math.IsNaN(left.upper) {
		c.upper = left.upper
	}
	switch {
	case p.token.kind == relationToken:
		if err := p.readRightSide(&c.interval, hasLeft, before); err != nil {
			return err
		}
	case !hasLeft && p.token.is("free"):
		c.interval = interval{math.Inf(-1), math.Inf(1)}
		p.advance()
	case !hasLeft:
		return p.unexpected(boundForms)
	}
	return nil
}

func (p *parser) readInteger() error {
	switch {
	case !p.atVariable():
		return p.unexpected("list only the names of variables here")
	case !p.relax:
		return fmt.Errorf("variable %s is integer, and only continuous variables are supported; use ReadOptions.Relax to drop integrality",
			input.Quote(p.token.text))
	}
	j := p.takeVariable()
	p.columns[j].binary = p.columns[j].binary || p.section == binaries
	return nil
}
