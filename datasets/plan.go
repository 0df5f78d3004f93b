package datasets

import (
	"fmt"
	"slices"
)

// role is what a column is for.
type role uint8

const (
	feature role = iota
	// date lasts until the column has been converted to a feature.
	date
	category
	label
	rowNames
	dropped
)

// plan turns the content of a file into a data set.
type plan struct {
	*content
	columns columns
	options Options
	roles   []role
	// labels is where the labels are, if there are any, and names the column of row names.
	labels *labelSource
	names  int
	// groups and time are the columns that the options name so, and keys what they hold.
	groups, time int
	keys         keys
	dates        []Date
	// trained has, for each feature column, the column of Options.Encoding that it stands for.
	trained map[int]int
	input   Input
}

func newPlan(c *content, options Options) *plan {
	rows, width := c.Dims()
	if options.Encoding != nil && options.Encoding.Fill && options.Missing == RefuseMissing {
		options.Missing = FillMissing
	}
	return &plan{
		content: c, columns: columns{width, c.Header}, options: options, roles: make([]role, width), names: nowhere, groups: nowhere, time: nowhere,
		input: Input{Rows: rows, Columns: width, Header: c.Header != nil, Transposed: c.turned, Array: c.array},
	}
}

func (p *plan) assignRoles() error {
	if p.indexed != nil {
		return nil
	}
	if err := p.followOptions(); err != nil {
		return err
	}
	switch {
	case p.options.Encoding != nil:
		return p.matchEncoding()
	case p.options.predicting():
		return p.matchWidth()
	}
	return p.infer()
}

// followOptions assigns the roles that the caller has chosen.
func (p *plan) followOptions() error {
	o := &p.options
	for _, column := range p.voidColumns {
		p.roles[column] = dropped
	}
	for _, choice := range []struct {
		list ColumnList
		role role
	}{{o.Categorical, category}, {o.Dates, date}, {o.Drop, dropped}} {
		picked, err := p.columns.list(choice.list)
		if err != nil {
			return err
		}
		for _, column := range picked {
			p.roles[column] = choice.role
		}
	}
	if o.RowNames != "" {
		column, err := p.columns.one(o.RowNames, "column")
		if err != nil {
			return err
		}
		p.setNames(column)
	}
	if err := p.chooseKeys(); err != nil {
		return err
	}
	if o.Labels != Labelled || o.LabelColumn == "" || p.labels != nil {
		return nil
	}
	column, err := p.columns.one(o.LabelColumn, "label column")
	if err != nil {
		return err
	}
	if column == p.groups || column == p.time || p.roles[column] == date {
		return fmt.Errorf("%s cannot both hold the labels and be groups, times or dates; choose another with Options.LabelColumn", p.columns.describe(column))
	}
	if !p.isOpen(column) {
		return fmt.Errorf("%s cannot both hold the labels and be left out or name the rows; take it out of Options.Drop and Options.RowNames", p.columns.describe(column))
	}
	p.setLabel(column)
	return nil
}

func (p *plan) setLabel(column int) {
	p.roles[column], p.labels = label, &labelSource{Frame: p.Frame, column: column}
	p.input.Label = p.columns.called(column)
}

func (p *plan) setNames(column int) {
	p.roles[column], p.names = rowNames, column
	p.input.RowNames = p.columns.called(column)
}

// setAsideAsNames makes a column the row names, or leaves it out if the rows have some.
func (p *plan) setAsideAsNames(column int) {
	if p.names == nowhere && p.RowNames == nil && !p.options.NoRowNames {
		p.setNames(column)
	} else {
		p.roles[column] = dropped
	}
}

// isOpen reports whether a column will give features unless it gets another role.
func (p *plan) isOpen(column int) bool { return p.roles[column] <= category }

func (p *plan) openColumns() (open []int) {
	open = make([]int, 0, len(p.roles))
	for column := range p.roles {
		if p.isOpen(column) {
			open = append(open, column)
		}
	}
	return open
}

// headed returns the open columns whose heading passes a test.
func (p *plan) headed(test func(string) bool) (found []int) {
	for column, heading := range p.Header {
		if p.isOpen(column) && test(heading) {
			found = append(found, column)
		}
	}
	return found
}

// checkTotals refuses the sums that a spreadsheet has below its data.
func (p *plan) checkTotals() error {
	last := p.input.Rows - 1
	for _, column := range []int{0, p.names} {
		levels := p.Texts(column)
		if at := slices.IndexFunc(levels, isTotal); at >= 0 && levels[at].Row == last && last > 0 && p.Lines != nil && p.roles[column] != label {
			return fmt.Errorf("%s: line %d: the last row seems to hold totals and not a sample; remove it, or rename it", p.Name, p.Lines[last])
		}
	}
	return nil
}
