package mps

import (
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sparselp/sparselp/lp"
)

// finish turns a file that was read to its end into a model.
func (p *parser) finish() (*Model, error) {
	if err := p.checkComplete(); err != nil {
		return nil, err
	}
	p.settleSense()
	a, err := p.matrix.finish(int(p.constraints), len(p.columns))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.file, err)
	}
	m := p.model // A copy, so that the result does not keep the parser alive.
	m.Name, m.Problem = asUTF8(m.Name), &lp.Problem{A: a}
	p.fillRows(&m)
	p.fillColumns(&m)
	if !p.hasObjective {
		p.warn(p.lines.Number(), noObjective, "")
	}
	m.Warnings = p.warningTexts()
	return &m, nil
}

func (p *parser) settleSense() {
	if p.senseCommentLine != 0 && !p.senseGiven && p.options.Sense == AsInFile {
		p.model.Maximize = true
		p.warn(p.senseCommentLine, senseInComment, "")
	}
	p.model.Maximize = p.options.Sense.maximizes(p.model.Maximize)
}

func (p *parser) fillRows(m *Model) {
	n, problem := p.constraints, m.Problem
	m.RowNames, problem.RowLower, problem.RowUpper = make([]string, n), make([]float64, n), make([]float64, n)
	for _, r := range p.rows {
		if i := r.constraint; r.isConstraint() {
			m.RowNames[i] = asUTF8(r.name)
			problem.RowLower[i], problem.RowUpper[i] = r.bounds()
		} else if r.kind == objectiveRow {
			problem.Offset = m.orient(negate(r.side.value))
		}
	}
}

func (p *parser) fillColumns(m *Model) {
	n, problem := len(p.columns), m.Problem
	m.ColumnNames, problem.Cost = make([]string, n), make([]float64, n)
	problem.Lower, problem.Upper = make([]float64, n), make([]float64, n)
	for j := range p.columns {
		c := &p.columns[j]
		m.ColumnNames[j], problem.Cost[j] = asUTF8(c.name), m.orient(c.cost)
		problem.Lower[j], problem.Upper[j] = p.columnBounds(c)
	}
}

// asUTF8 takes a name that is not UTF-8 to be Windows-1252.
func asUTF8(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	letters := make([]rune, len(name))
	for k := range letters {
		letters[k] = charmap.Windows1252.DecodeByte(name[k])
	}
	return string(letters)
}
