package datasets

import (
	"context"
	"fmt"
	"regexp"
	"slices"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/table"
)

// labelSource is a column of labels, in the data's own frame or in another.
type labelSource struct {
	*table.Frame
	column int
}

var labelArrayName = regexp.MustCompile(`(?i)^(y|labels?|targets?|gnd|class(es)?)$`)

// fetchLabels reads the labels that are not among the data's columns.
func (p *plan) fetchLabels(ctx context.Context) (err error) {
	o := &p.options
	if o.Labels == Unlabelled {
		return nil
	}
	source := o.LabelSource
	if source == "" && p.archive != nil && (o.LabelColumn == "" || o.Labels == MaybeLabelled) {
		if source, err = p.labelsBeside(); source != "" {
			p.Note(fmt.Sprintf("the array %s holds the labels, by its name; Options.LabelSource or Options.LabelColumn chooses others", input.Quote(source)))
		}
	}
	if source == "" {
		return err
	}
	var c *content
	if p.archive != nil && p.archive.Has(source) {
		c, err = fromArchive(p.archive, source, p.format)
	} else {
		// Whether there is a header shows in the number of lines, which is surer than their content.
		c, err = reader{Options{Labels: Unlabelled, Header: WithoutHeader, Threads: o.Threads, Stdin: o.Stdin}, true}.load(ctx, source)
		if err != nil && p.archive != nil {
			err = fmt.Errorf("%w; or give one of the arrays of %s: %s", err, p.archive.Name, p.archive.List())
		}
	}
	if err != nil {
		return err
	}
	p.input.Label = source
	p.labels, err = p.labelsIn(c)
	return err
}

// labelsBeside returns the array of the archive that is named like labels, if there is just one.
func (p *plan) labelsBeside() (string, error) {
	var found []ndarray.Entry
	for _, e := range p.archive.Entries {
		if e.Name != p.array && labelArrayName.MatchString(e.Name) {
			found = append(found, e)
		}
	}
	if len(found) == 1 && (!found[0].Numeric || found[0].Shape.Size() == float64(p.input.Rows)) {
		return found[0].Name, nil
	}
	if p.options.predicting() || len(p.archive.Entries) == 1 {
		return "", nil
	}
	return "", fmt.Errorf("%s: nothing says where the labels of its %d rows are; name one of the arrays (%s) with Options.LabelSource, or a column with Options.LabelColumn",
		p.Name, p.input.Rows, p.archive.List())
}

// labelsIn finds the column of labels in a second file or array.
func (p *plan) labelsIn(c *content) (_ *labelSource, err error) {
	if c.indexed != nil {
		return nil, fmt.Errorf("%s: this is LIBSVM text and not a list of labels; give one label per line", c.Name)
	}
	rows, width := c.Dims()
	if rows == 1 && width > 1 && p.input.Rows > 1 {
		all := make([]int, width)
		for column := range all {
			all[column] = column
		}
		if c.Frame, err = c.Turn(all, nil); err != nil {
			return nil, err
		}
		width = 1
	} else if p.height > 0 && rows == p.height && width == p.width {
		return flatten(c)
	}
	file := columns{width, c.Header}
	if c.format == Table {
		file.header = firstRow(c.Frame)
	}
	column := width - 1
	if p.options.LabelColumn != "" && p.options.Labels == Labelled {
		if column, err = file.one(p.options.LabelColumn, "label column"); err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
	} else if headed := slices.IndexFunc(file.header, likelyLabel.MatchString); headed >= 0 {
		column = headed
	} else if width > 2 || width == 2 && c.format != Table {
		return nil, fmt.Errorf("%s: there are %d rows of %d columns and not a list of labels; choose a column with Options.LabelColumn, or save each row's class and not its indicators", c.Name, rows, width)
	}
	return &labelSource{c.Frame, column}, c.CheckCommas(func(j int) bool { return j == column })
}

// flatten makes a column of a map with a label for each pixel.
func flatten(c *content) (*labelSource, error) {
	height, width := c.Dims()
	texts := make([]string, height*width)
	for j := range width {
		cells, err := c.Cells(j, true)
		if err != nil {
			return nil, err
		}
		for i, text := range cells.Strings() {
			texts[i*width+j] = text
		}
	}
	flat := content{Frame: &table.Frame{Name: c.Name}}
	return &labelSource{Frame: flat.Frame}, flat.setTexts(texts)
}

// firstRow returns the cells of the first row that are no numbers.
func firstRow(f *table.Frame) []string {
	_, width := f.Dims()
	cells := make([]string, width)
	for column := range cells {
		if levels := f.Texts(column); len(levels) > 0 && levels[0].Row == 0 && levels[0].Kind != table.Numeric {
			cells[column] = levels[0].Text
		}
	}
	return cells
}

// orderOfLabels returns the row of the labels for each row of the data, or nil if it is the same.
// Rows are joined by name where both sides have names.
func (p *plan) orderOfLabels(names []string) (order []int, err error) {
	s := p.labels
	if s.Frame == p.Frame {
		return nil, nil
	}
	if names != nil && s.column > 0 {
		if order, err = s.join(names); order != nil || err != nil {
			return order, err
		}
		p.Warn(fmt.Sprintf("the first column of %s does not hold the names of the rows, so its labels were taken in order", s.Name))
	}
	return p.skipHeading()
}

// skipHeading is orderOfLabels for labels in the order of the rows, with or without a header.
func (p *plan) skipHeading() (order []int, err error) {
	s := p.labels
	rows, _ := s.Dims()
	first := firstRow(s.Frame)[s.column]
	heading := first != "" && s.Lines != nil && s.Texts(s.column)[0].Count == 1
	surely := heading && (likelyLabel.MatchString(first) && len(first) > 1 || rows > 2 && s.Count(s.column, table.Word) == 1)
	switch {
	case rows == p.input.Rows && !surely:
		return nil, nil
	case rows == p.input.Rows+1 && s.Lines != nil && (heading || first == "" && s.Numbers.At(0, s.column) == 0):
		if !heading {
			p.Warn(fmt.Sprintf("%s has one line too many, so its first, 0, was taken for the header that pandas writes", s.Name))
		}
		for row := range p.input.Rows {
			order = append(order, row+1)
		}
		return order, nil
	case surely:
		rows--
	}
	remedy := "give one for each row"
	if rows == p.input.Columns {
		remedy = "if the samples are its columns, give Options.Orientation"
	}
	return nil, fmt.Errorf("%s has %d labels, but %s has %d rows; %s", s.Name, rows, p.Name, p.input.Rows, remedy)
}

// join finds each name in the first column. It returns nil if the column holds few of them.
func (s *labelSource) join(names []string) (order []int, err error) {
	cells, err := s.Cells(0, true)
	if err != nil {
		return nil, err
	}
	levels := make(map[string]table.Level, len(cells.Levels))
	for _, level := range cells.Levels {
		levels[level.Text] = level
	}
	var absent []string
	for _, name := range names {
		level, found := levels[name]
		if level.Count > 1 {
			return nil, nil
		}
		if !found {
			absent = append(absent, name)
		}
		order = append(order, level.Row)
	}
	switch {
	case len(absent) == 0:
		return order, nil
	case 2*len(absent) > len(names):
		return nil, nil
	}
	return nil, fmt.Errorf("%s: there is no line for the rows named %s; add them, with an empty label for Options.Missing drop to leave out", s.Name, quoteSome(absent))
}
