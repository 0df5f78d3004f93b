package datasets

import (
	"errors"
	"slices"
	"strconv"
)

// Encoding is how the columns of a training table or array became features. A model keeps it, to read
// later data in the same way, and its JSON form is part of the model files. Columns count from 1.
type Encoding struct {
	// Width counts all columns of the file.
	Width int `json:"width"`
	// Header has a distinct name for each of them, or is nil.
	Header []string `json:"header,omitempty"`
	// Label and RowNames are 0 if no column held them.
	Label    int   `json:"label,omitempty"`
	RowNames int   `json:"row_names,omitempty"`
	Dropped  []int `json:"dropped,omitempty"`
	// Categories ascend by column. Every column that is listed nowhere is one feature.
	Categories []Category `json:"categories,omitempty"`
	// Dates ascend by column. Each is one feature.
	Dates []Date `json:"dates,omitempty"`
	// Means has an entry per column, which is zero unless that is a feature. It may be nil.
	Means []float64 `json:"means,omitempty"`
	// Fill says that missing cells were filled in, and so will be in later data.
	Fill bool `json:"fill,omitempty"`
}

// Category is a column that became an indicator for each of its values.
type Category struct {
	Column int      `json:"column"`
	Values []string `json:"values"`
}

// Date is a column of dates that became a feature in days since 1970.
type Date struct {
	Column int `json:"column"`
	// DayFirst or MonthFirst is set if the training data showed how to read a date such as 03/01/2021.
	DayFirst   bool `json:"day_first,omitempty"`
	MonthFirst bool `json:"month_first,omitempty"`
}

// Validate reports an encoding whose parts do not fit together.
func (e *Encoding) Validate() error {
	listed := slices.Clone(e.Dropped)
	for _, c := range e.Categories {
		if listed = append(listed, c.Column); len(c.Values) == 0 {
			return errors.New("the encoding has a category without values")
		}
	}
	for _, d := range e.Dates {
		if listed = append(listed, d.Column); d.DayFirst && d.MonthFirst {
			return errors.New("the encoding has dates with both their day and their month first")
		}
	}
	for _, column := range []int{e.Label, e.RowNames} {
		if column != 0 {
			listed = append(listed, column)
		}
	}
	slices.Sort(listed)
	inRange := len(listed) == 0 || listed[0] >= 1 && listed[len(listed)-1] <= e.Width
	if e.Width < 1 || !inRange || len(slices.Compact(slices.Clone(listed))) != len(listed) ||
		e.Header != nil && len(e.Header) != e.Width || e.Means != nil && len(e.Means) != e.Width {
		return errors.New("the columns, header and means of the encoding do not fit together")
	}
	return nil
}

// Indicators returns the names of the features that stand for categories, by the name of their column.
func (e *Encoding) Indicators() map[string][]string {
	indicators := map[string][]string{}
	for _, c := range e.Categories {
		name := featureName(e.Header, c.Column-1)
		for _, value := range c.Values {
			indicators[name] = append(indicators[name], name+"="+value)
		}
	}
	return indicators
}

// roles returns what the columns were for, by their place from 0. Plain features are left out.
func (e *Encoding) roles() map[int]role {
	roles := map[int]role{e.Label - 1: label, e.RowNames - 1: rowNames}
	delete(roles, -1)
	for _, column := range e.Dropped {
		roles[column-1] = dropped
	}
	for _, c := range e.Categories {
		roles[c.Column-1] = category
	}
	for _, d := range e.Dates {
		roles[d.Column-1] = date
	}
	return roles
}

// origins returns the column of each feature, from 0.
func (e *Encoding) origins() (columns []int) {
	roles, values := e.roles(), map[int]int{}
	for _, c := range e.Categories {
		values[c.Column-1] = len(c.Values)
	}
	for column := range e.Width {
		if r := roles[column]; r == feature || r == date {
			columns = append(columns, column)
		}
		columns = append(columns, slices.Repeat([]int{column}, values[column])...)
	}
	return columns
}

// featureColumns is origins, with nowhere for an indicator.
func (e *Encoding) featureColumns() []int {
	columns, roles := e.origins(), e.roles()
	for j, column := range columns {
		if roles[column] == category {
			columns[j] = nowhere
		}
	}
	return columns
}

func featureName(header []string, column int) string {
	if header == nil || header[column] == "" {
		return "column " + strconv.Itoa(column+1)
	}
	return header[column]
}
