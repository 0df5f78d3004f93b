package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/sparse"
)

// NoLabel is the label column of a table without labels.
const NoLabel = -1

var (
	errEmptyCell = errors.New("the cell is empty, and a missing value is not taken for zero; fill it in, or remove the row")
	errTotals    = errors.New("the last row seems to hold totals and not a sample; remove it, or rename it")
)

// Content is what a table's rows hold.
type Content struct {
	X *sparse.Matrix
	// Labels holds numbers, or positions in LabelNames if that is not nil.
	Labels       []float64
	LabelNames   []string
	RowNames     []string
	FeatureNames []string
}

// body collects the data rows.
type body struct {
	*Table
	label    int
	features rowwise.Builder
	numbers  numberParser
	labels   labelColumn
	rowNames []string
	cells    []string
	lastLine int
}

// Read reads the rows, with the labels from the given column, counted from 0, or with [NoLabel].
// A first column that is chosen for the labels holds no row names.
func (t *Table) Read(label int) (*Content, error) {
	b := body{Table: t, label: label, labels: labelColumn{ids: map[string]int{}}}
	b.numbers.commaIsDecimal = t.separator == ';'
	for {
		r, err := t.next()
		if input.IsEnd(err) {
			return b.finish()
		}
		if err == nil {
			err = b.addRow(r)
		}
		if err != nil {
			return nil, err
		}
	}
}

func (b *body) isFeature(column int) bool { return column != b.label && (column > 0 || !b.HasRowNames) }

func (b *body) addRow(r record) error {
	b.cells = split(b.cells[:0], r.text, b.separator)
	if len(b.cells) < b.Width || len(filled(b.cells)) > b.Width {
		return b.misfit(r)
	}
	feature := 0
	for column, cell := range b.cells[:b.Width] {
		at := place{cell, r.line, column}
		if !b.isFeature(column) {
			if err := b.addText(at); err != nil {
				return b.faultAt(at, err)
			}
			continue
		}
		value, ok := b.numbers.parse(at)
		if !ok {
			return b.faultAt(at, notANumber(cell))
		}
		b.features.Add(feature, value)
		feature++
	}
	b.features.EndRow()
	b.lastLine = r.line
	return nil
}

// misfit reports a row of the wrong width, unless it is empty or a comment.
func (b *body) misfit(r record) error {
	cells := filled(b.cells)
	if len(cells) == 0 || strings.HasPrefix(r.text, "#") && len(cells) == 1 && !isMissing(cells[0]) {
		return nil
	}
	return b.faultAt(place{line: r.line, column: min(len(cells), b.Width)},
		fmt.Errorf("the row %s has %d cells but the table has %d columns; give every row a cell for each column, "+
			"and quote cells that hold the separator", input.Quote(r.text), len(cells), b.Width))
}

func (b *body) addText(at place) error {
	if at.column == b.label {
		return b.labels.add(at)
	}
	name, err := cleanName(at.cell)
	b.rowNames = append(b.rowNames, name)
	return err
}

func (b *body) finish() (*Content, error) {
	if b.lastLine == 0 {
		return nil, input.Empty(b.name)
	}
	if len(b.rowNames) > 1 && isTotal(b.rowNames[len(b.rowNames)-1]) {
		return nil, input.AtLine(b.name, b.lastLine, errTotals)
	}
	if at, err := b.labels.check(); err != nil {
		return nil, b.faultAt(at, err)
	}
	content := new(Content)
	content.Labels, content.LabelNames = b.labels.resolve(&b.numbers)
	if err := b.numbers.doubt(); err != nil {
		return nil, b.faultAt(b.numbers.comma, err)
	}
	if slices.ContainsFunc(b.rowNames, func(name string) bool { return name != "" }) {
		content.RowNames = b.rowNames
	}
	var features int
	var err error
	features, content.FeatureNames = b.featureColumns()
	content.X, err = b.features.Matrix(features)
	return content, err
}

func (b *body) featureColumns() (features int, names []string) {
	for column := range b.Width {
		if !b.isFeature(column) {
			continue
		}
		if features++; b.Header != nil {
			names = append(names, b.Header[column])
		}
	}
	return features, names
}
