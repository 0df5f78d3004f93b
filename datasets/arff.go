package datasets

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/sparselp/sparselp/internal/files/arff"
	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/internal/files/table"
)

// wholeClass matches classes such as +1 and 2.0, which are the same as 1 and 2 in LIBSVM text or a table. 01 is a code.
var wholeClass = regexp.MustCompile(`^[+-]?(0|[1-9]\d*)(\.0+)?$`)

func (r reader) readARFF(text *input.Text) (*content, error) {
	file, err := arff.Open(text)
	if err != nil {
		return nil, err
	}
	c := &content{Frame: &table.Frame{Name: text.Name()}, format: ARFF}
	// implied has the cells that are not zero where a sparse row leaves them out.
	var implied []arff.Cell
	// named marks the attributes whose values are names, whatever they look like.
	named := make([]bool, len(file.Attributes))
	for column, a := range file.Attributes {
		c.Header = append(c.Header, a.Name)
		// An attribute of 0 and 1 is an indicator already.
		if a.Kind == arff.Nominal && slices.ContainsFunc(a.Values, func(v string) bool { return v != "0" && v != "1" }) {
			c.nominal = append(c.nominal, column)
		}
		if omitted := a.Omitted(); a.Kind != arff.Numeric && omitted != "0" {
			implied = append(implied, arff.Cell{Column: column, Text: omitted, Missing: a.Kind != arff.Nominal})
		}
		named[column] = a.Kind != arff.Numeric && !r.wantsNumbers(file.Attributes, column)
	}
	var numbers rowwise.Builder
	for {
		row, err := file.Next()
		if input.IsEnd(err) {
			break
		}
		if err != nil {
			return nil, err
		}
		for _, cell := range withImplied(row.Cells, implied) {
			c.addCell(&numbers, cell, &file.Attributes[cell.Column], named[cell.Column])
		}
		numbers.EndRow()
		c.Lines = append(c.Lines, row.Line)
	}
	if c.Lines == nil {
		return nil, input.Empty(c.Name)
	}
	for column := range named {
		if named[column] {
			makeWords(c.Texts(column), gapIn(&file.Attributes[column]))
		}
	}
	c.HasRowNames = file.Attributes[0].Kind == arff.String || file.Attributes[0].Kind == arff.Date
	c.Numbers, err = numbers.Matrix(len(c.Header))
	return c, err
}

// addCell keeps the text of a cell unless its number says all.
func (c *content) addCell(numbers *rowwise.Builder, cell arff.Cell, a *arff.Attribute, named bool) {
	value, isNumber := number.Parse(cell.Text)
	if isNumber {
		numbers.Add(cell.Column, value)
	}
	switch {
	case cell.Missing:
		c.AddText(len(c.Lines), cell.Column, gapIn(a))
	case !isNumber, named && (a.Kind != arff.Nominal || table.Spell(value) != cell.Text):
		c.AddText(len(c.Lines), cell.Column, cell.Text)
	}
}

// gapIn returns the text that stands for a missing cell, which is none of the attribute's values.
func gapIn(a *arff.Attribute) string {
	if a.Declares("") {
		return "?"
	}
	return ""
}

// makeWords undoes what a table would guess of cells such as NA and 01.
func makeWords(levels []table.Level, gap string) {
	for at := range levels {
		if levels[at].Text != gap {
			levels[at].Kind, levels[at].Value = table.Word, 0
		}
	}
}

// wantsNumbers reports whether a nominal or string attribute is used for the numbers that it spells: by a model that
// was trained on them, by a command that takes no text, or as labels that are responses or numbered classes.
func (r reader) wantsNumbers(attributes []arff.Attribute, column int) bool {
	o, a := &r.options, &attributes[column]
	spellings := map[string]bool{}
	for _, text := range a.Values {
		value, isNumber := number.Parse(text)
		if !isNumber || spellings[table.Spell(value)] {
			return false
		}
		spellings[table.Spell(value)] = true
	}
	if e := o.Encoding; e != nil {
		trained := slices.Index(e.Header, a.Name) + 1
		if at := slices.IndexFunc(e.Categories, func(c Category) bool { return c.Column == trained }); at >= 0 {
			return !slices.ContainsFunc(e.Categories[at].Values, func(v string) bool { return !spellings[v] })
		}
		if trained > 0 && e.roles()[trained-1] == feature {
			return true
		}
	}
	return r.takesNumbers(a, column, len(attributes))
}

func (r reader) takesNumbers(a *arff.Attribute, column, width int) bool {
	o := &r.options
	isLabel := o.LabelColumn == a.Name || o.LabelColumn == strconv.Itoa(column+1) || o.LabelColumn == "" && column == width-1
	numbered := a.Kind == arff.Nominal && !slices.ContainsFunc(a.Values, func(v string) bool { return !wholeClass.MatchString(v) })
	return isLabel && (o.Target == NumberTarget || numbered) || a.Kind == arff.Nominal && !o.encodesText() && !r.ofLabels
}

func withImplied(cells, implied []arff.Cell) []arff.Cell {
	all := slices.Concat(cells, implied)
	slices.SortStableFunc(all, func(a, b arff.Cell) int { return a.Column - b.Column })
	return slices.CompactFunc(all, func(a, b arff.Cell) bool { return a.Column == b.Column })
}
