package datasets

import (
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/internal/files/table"
)

// fewestIDs is how many values a column needs before its content alone makes it ids and not categories.
const fewestIDs = 10

// findDependence looks for the columns that tie rows together, which random folds would ignore.
func (p *plan) findDependence() {
	var groups []int32
	for column, r := range p.roles {
		if r == label || r == date || column == p.time || groups != nil || p.groups != nowhere && column != p.groups {
			continue
		}
		if groups = p.repeatedIDs(column); groups != nil && p.groups == nowhere {
			p.input.LikelyGroups = p.columns.argument(column)
		}
	}
	for column, r := range p.roles {
		if r != label && p.time == nowhere && p.looksLikeTime(column, groups) {
			p.input.LikelyTime = p.columns.argument(column)
			return
		}
	}
}

func (p *plan) heading(column int) string {
	if p.Header == nil {
		return ""
	}
	return p.Header[column]
}

// repeatedIDs returns a code for each row if a column is ids that repeat: by its heading, by being many codes
// such as P07, or by being many words that each go with one label.
func (p *plan) repeatedIDs(column int) []int32 {
	named := column == p.groups || p.Header != nil && groupName.MatchString(p.Header[column])
	if !named && (len(p.Texts(column)) < fewestIDs || p.Count(column, table.Word) == 0) || p.looksDated(column) {
		return nil
	}
	cells, err := p.Cells(column, true)
	if err != nil || !repeats(cells) || slices.ContainsFunc(cells.Levels, func(l table.Level) bool { return !areWhole([]float64{l.Value}) }) {
		return nil
	}
	coded := !slices.ContainsFunc(cells.Levels, func(l table.Level) bool { return l.Kind != table.Missing && !codedID.MatchString(l.Text) })
	if named || coded || p.fixesLabel(cells) {
		return cells.Codes
	}
	return nil
}

// repeats allows for the odd duplicate among names, and for missing ones.
func repeats(cells table.Cells) bool {
	distinct, rows := 0, 0
	for _, level := range cells.Levels {
		if level.Kind != table.Missing {
			distinct, rows = distinct+1, rows+level.Count
		}
	}
	return distinct > 2 && rows >= fewestRows && 5*distinct <= 4*rows
}

func (p *plan) fixesLabel(cells table.Cells) bool {
	if p.labels == nil || p.labels.Frame != p.Frame {
		return false
	}
	labels, err := p.Cells(p.labels.column, false)
	if err != nil {
		return false
	}
	for row, code := range cells.Codes {
		if labels.Codes[row] != labels.Codes[cells.Levels[code].Row] {
			return false
		}
	}
	return true
}

// looksLikeTime takes dates, or numbers under a heading of time that keep one direction within each run of a group.
// So the year in which a car was built is no time.
func (p *plan) looksLikeTime(column int, groups []int32) bool {
	if p.roles[column] == date || p.looksDated(column) {
		return !birthName.MatchString(p.heading(column))
	}
	if p.Header == nil || p.input.Rows < fewestRows || p.HasText(column) || !timeName.MatchString(p.Header[column]) {
		return false
	}
	values, rises, falls := p.Values(column), 0, 0
	sorted := slices.IsSorted(values)
	for row := 1; row < len(values); row++ {
		switch {
		case !sorted && groups != nil && groups[row] != groups[row-1]:
		case values[row] > values[row-1]:
			rises++
		case values[row] < values[row-1]:
			falls++
		}
	}
	return min(rises, falls) == 0 && rises+falls > 1
}

// explainIDs says why a column of ids is no feature. It reports false if they are distinct, and so just names.
func (p *plan) explainIDs(column int) bool {
	cells, err := p.Cells(column, true)
	if err != nil || !repeats(cells) {
		return false
	}
	what := fmt.Sprintf("%s holds ids that repeat, with %d values in %d rows, and is no feature", p.columns.describe(column), len(cells.Levels), p.input.Rows)
	if !p.options.encodesText() {
		p.Note(what)
		return true
	}
	p.Warn(fmt.Sprintf("%s; Options.Categorical %s gives each id a level of its own, and Options.Groups %[2]s keeps its rows together", what, p.columns.argument(column)))
	return true
}

// explainNames tells of a first column that was taken for names but may be more.
func (p *plan) explainNames() {
	switch used := p.options.encodesText(); {
	case p.repeatsWords(0):
		p.Warn(fmt.Sprintf("%s repeats its values, but was taken for the names of the rows; to use it, give Options.Categorical %s", p.columns.describe(0), p.columns.argument(0)))
	case !used:
	case p.looksDated(0):
		p.noteDates(0)
	case !p.HasText(0) && timeName.MatchString(p.heading(0)):
		p.Note(fmt.Sprintf("%s names the rows, so it is no feature; Options.NoRowNames keeps its numbers, Options.Dates %s reads 20210131 as a date, "+
			"and Options.Time %[2]s makes cross-validation follow it", p.columns.describe(0), p.columns.argument(0)))
	default:
		p.explainIDs(0)
	}
}
