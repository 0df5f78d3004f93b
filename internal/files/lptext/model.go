package lptext

import (
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/sparse"
)

// Model is a program as its file states it. The columns are in the order of their first mention.
type Model struct {
	Maximize              bool
	Cost                  []float64
	Constant              float64
	A                     *sparse.Matrix
	Lower, Upper          []float64
	RowLower, RowUpper    []float64
	RowNames, ColumnNames []string
	Warnings              []string
}

func (p *parser) finish() (*Model, error) {
	m := p.model // A copy, so that the result does not keep the parser alive.
	var err error
	if m.A, err = p.matrix.Matrix(len(p.columns)); err != nil {
		return nil, fmt.Errorf("%s: %w", p.file, err)
	}
	for _, c := range p.columns {
		if c.binary {
			if c.boundLine > 0 && (c.lower < 0 || c.upper > 1 && !math.IsInf(c.upper, 0)) {
				p.warn(c.boundLine, narrowedBinary, c.name)
			}
			c.lower, c.upper = max(c.lower, 0), min(c.upper, 1)
		}
		if c.lower == 0 && c.upper < 0 {
			p.warn(c.boundLine, negativeUpper, c.name)
		}
		m.ColumnNames, m.Cost = append(m.ColumnNames, c.name), append(m.Cost, c.cost)
		m.Lower, m.Upper = append(m.Lower, c.lower), append(m.Upper, c.upper)
	}
	for _, w := range p.warnings {
		text := strings.Replace(string(w.concern), "NAME", input.Quote(w.name), 1)
		if w.more > 0 {
			text += fmt.Sprintf(" (and %d more like it)", w.more)
		}
		m.Warnings = append(m.Warnings, fmt.Sprintf("%s: line %d: %s", p.file, w.line, text))
	}
	return &m, nil
}

// concern is the text of a warning, with NAME in place of the variable.
type concern string

const (
	unusedVariable    concern = "variable NAME is in neither the objective nor a constraint; check its spelling"
	repeatedVariable  concern = "variable NAME is twice in one sum, and its coefficients are added; rename one if they are two variables"
	negativeUpper     concern = "variable NAME has a negative upper bound, but its lower bound is 0; write -inf <= before it to lift that"
	narrowedBinary    concern = "variable NAME is binary, so its wider bounds are cut to 0 and 1, though some solvers keep them; list it under General to keep them"
	constantInComment concern = "the objective's constant is only in a comment, as GLPK writes it, and is left out; add it to the objective"
	noObjective       concern = "there is no objective, so it is zero; begin with Minimize or Maximize to optimise something"
)

// warning is the first case of a concern and a count of the others.
type warning struct {
	concern    concern
	name       string
	line, more int
}

func (p *parser) warn(line int, c concern, name string) {
	for k := range p.warnings {
		if p.warnings[k].concern == c {
			p.warnings[k].more++
			return
		}
	}
	p.warnings = append(p.warnings, warning{concern: c, name: name, line: line})
}
