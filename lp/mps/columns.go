package mps

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/sparse"
)

type column struct {
	name         string
	cost         float64
	lower, upper given
	// markedLine is where the column begins if it stands between integer markers, and otherwise 0.
	markedLine int
}

func (p *parser) addEntries(r record) error {
	if n := len(p.columns); n == 0 || p.columns[n-1].name != r.name {
		if err := p.addColumn(r.name); err != nil {
			return err
		}
	}
	for _, entry := range r.pairs[:r.count] {
		if err := p.addEntry(&p.rows[entry.index], entry.value); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) addColumn(name string) error {
	if _, found := p.columnIndex[name]; found {
		return fmt.Errorf("column %s comes back after other columns; keep its lines together, or rename one if they are two",
			input.Quote(name))
	}
	added := column{name: strings.Clone(name)} // A copy lets go of the line.
	if p.amongIntegers {
		if err := p.dropIntegrality(name); err != nil {
			return err
		}
		added.markedLine = p.lines.Number()
	}
	if len(p.columns) > 0 {
		p.matrix.endColumn()
	}
	p.columnIndex[added.name] = len(p.columns)
	p.columns = append(p.columns, added)
	return nil
}

func (p *parser) addEntry(r *row, value float64) error {
	c := &p.columns[len(p.columns)-1]
	switch {
	case r.lastColumn == len(p.columns):
		return fmt.Errorf("column %s has a second entry in row %s; keep one, or write their sum", input.Quote(c.name), input.Quote(r.name))
	case math.IsInf(value, 0):
		return fmt.Errorf("column %s is infinite in row %s; give a finite coefficient", input.Quote(c.name), input.Quote(r.name))
	case r.kind == objectiveRow:
		c.cost = value
	case r.kind != freeRow && value != 0:
		p.matrix.pending = append(p.matrix.pending, pair{int(r.constraint), value})
	}
	r.lastColumn = len(p.columns)
	return nil
}

func isMarker(words []string) bool {
	return len(words) >= 2 && strings.EqualFold(words[len(words)-2], "'MARKER'")
}

func (p *parser) readMarker(kind string) error {
	switch strings.ToUpper(kind) {
	case "'INTORG'":
		p.amongIntegers = true
	case "'INTEND'":
		p.amongIntegers = false
	default:
		return fmt.Errorf("marker %s is not supported, only 'INTORG' and 'INTEND' are; remove it, or use a solver for such models",
			input.Quote(kind))
	}
	return nil
}

func (p *parser) dropIntegrality(name string) error {
	if p.options.Relax {
		return nil
	}
	return fmt.Errorf("column %s is integer, and only continuous variables are supported; use ReadOptions.Relax to drop integrality",
		input.Quote(name))
}

// columnBuilder gathers a matrix column by column.
type columnBuilder struct {
	start []int
	index []int32
	value []float64
	// pending is the current column, in the order of the file.
	pending []pair
}

func (b *columnBuilder) begin()        { b.start = []int{0} }
func (b *columnBuilder) started() bool { return b.start != nil }

func (b *columnBuilder) endColumn() {
	slices.SortFunc(b.pending, func(x, y pair) int { return cmp.Compare(x.index, y.index) })
	for _, entry := range b.pending {
		b.index, b.value = append(b.index, int32(entry.index)), append(b.value, entry.value)
	}
	b.start, b.pending = append(b.start, len(b.index)), b.pending[:0]
}

func (b *columnBuilder) finish(rows, cols int) (*sparse.Matrix, error) {
	if cols > 0 {
		b.endColumn()
	}
	transposed, err := sparse.New(rows, b.start, b.index, b.value)
	if err != nil {
		return nil, err
	}
	return transposed.Transpose(), nil
}
