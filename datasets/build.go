package datasets

import (
	"fmt"
	"slices"
	"strconv"
)

// build makes the data set, once every column has its role.
func (p *plan) build() (*Dataset, error) {
	if err := p.checkTotals(); err != nil {
		return nil, err
	}
	data := &Dataset{Format: p.format, Height: p.height, Width: p.width}
	var err error
	if data.RowNames, err = p.rowNames(); err != nil {
		return nil, err
	}
	labels, skipped, err := p.chooseRows(data.RowNames)
	if err != nil {
		return nil, err
	}
	if err := p.CheckCommas(func(column int) bool {
		return p.roles[column] == feature || p.roles[column] == label && labels.texts == nil
	}); err != nil {
		return nil, err
	}
	e := encoder{plan: p, skipped: skipped}
	if err := e.encode(); err != nil {
		return nil, err
	}
	if data.X, err = rearrange(p.Numbers, e.target, e.width, e.entries, p.input.DroppedRows); err != nil {
		return nil, fmt.Errorf("%s: %w", p.Name, err)
	}
	labels.store(data, p.input.DroppedRows)
	if data.RowNames == nil && p.input.DroppedRows != nil {
		for i := range p.input.Rows {
			data.RowNames = append(data.RowNames, strconv.Itoa(i+1))
		}
	}
	data.RowNames = without(data.RowNames, p.input.DroppedRows)
	data.Groups, data.Times = ranks(without(p.keys.groups, p.input.DroppedRows)), without(p.keys.times, p.input.DroppedRows)
	if e.filled != nil {
		data.filled = byRow(e.filled, p.input.Rows)
	}
	e.describe(data)
	return data, nil
}

func (p *plan) rowNames() ([]string, error) {
	if p.names == nowhere {
		return p.RowNames, nil
	}
	cells, err := p.Cells(p.names, true)
	if err != nil || len(cells.Levels) == 1 && cells.Levels[0].Text == "" {
		return nil, err
	}
	return cells.Strings(), nil
}

// chooseRows reads the labels, reports the cells that cannot be read, and marks the rows to leave out.
func (p *plan) chooseRows(names []string) (labels rowLabels, skipped []bool, err error) {
	var found faults
	var incomplete []bool
	if p.keys, incomplete, err = p.readKeys(&found); err != nil {
		return labels, nil, err
	}
	if err := p.convertDates(); err != nil {
		return labels, nil, err
	}
	p.examine(&found, incomplete)
	if labels, err = p.readLabels(&found, names); err != nil {
		return labels, nil, err
	}
	if err := found.err(p); err != nil {
		return labels, nil, err
	}
	for _, row := range p.voidRows {
		incomplete[row] = true
	}
	var rows []int
	for row := range incomplete {
		if labels.blank != nil {
			incomplete[row] = incomplete[row] || labels.blank[row] && !p.options.predicting()
			labels.blank[row] = labels.blank[row] || incomplete[row]
		}
		if incomplete[row] {
			rows = append(rows, row)
		}
	}
	switch {
	case p.options.predicting():
		p.input.Incomplete = rows
		clear(incomplete)
	case len(rows) == p.input.Rows:
		return labels, nil, fmt.Errorf("%s: every row lacks a value, so none is left; fill them in with Options.Missing mean, or leave out the emptiest columns with Options.Drop", p.Name)
	default:
		p.input.DroppedRows = rows
		if 2*len(rows) > p.input.Rows && len(p.voidRows) == 0 {
			p.Warn(fmt.Sprintf("%d of the %d rows lack a value and are left out; Options.Missing mean, or Options.Drop for the emptiest columns, would keep more", len(rows), p.input.Rows))
		}
	}
	return labels, incomplete, nil
}

// keepsEncoding reports whether the data may train a model that reads later data by its encoding.
func (p *plan) keepsEncoding() bool {
	return p.options.Labels == Labelled && !p.options.predicting() && p.indexed == nil
}

// describe names the features, and tells how they came about.
func (e *encoder) describe(data *Dataset) {
	header, repeated := distinctNames(e.Header)
	if repeated != nil && e.options.Encoding == nil {
		e.Warn(fmt.Sprintf("several columns share a name (%s), so the later ones are numbered, as in %q", quoteSome(repeated), repeated[0]+".1"))
	}
	data.Features, data.FeatureNames = countFromOne(e.width), e.featureNames(header)
	if e.indexed != nil {
		data.Features = e.indexed.Features
	}
	encoding := &Encoding{
		Width: len(e.roles), Header: header, RowNames: e.names + 1, Label: slices.Index(e.roles, label) + 1,
		Categories: e.categories, Dates: e.dates, Means: e.means, Fill: e.options.Missing == FillMissing,
	}
	e.input.Dropped = e.setAside
	place := 0
	for column, r := range e.roles {
		if r == dropped {
			encoding.Dropped, e.input.Dropped = append(encoding.Dropped, column+1), append(e.input.Dropped, e.columns.called(column))
		}
		if r == label || column == e.names {
			continue
		}
		if r == dropped && e.indexed == nil {
			e.input.droppedPlaces = append(e.input.droppedPlaces, place)
		}
		place++
	}
	if column := encoding.Label - 1; column != nowhere {
		if data.LabelColumn = e.options.LabelColumn; header != nil && header[column] != "" {
			data.LabelColumn = header[column]
		}
	}
	if e.keepsEncoding() {
		data.Encoding = encoding
	}
	if trained := e.options.Encoding; e.input.Filled > 0 && e.options.predicting() && (trained == nil || trained.Means == nil) {
		e.Note("the model holds no means, so missing cells got those of this data")
	}
	data.Input = e.input
	data.Input.Notes, data.Input.Warnings = e.Notes, e.Warnings
}
