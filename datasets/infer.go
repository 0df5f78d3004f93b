package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/table"
)

// fewestRows is how many rows it takes before distinct or rising values are no accident.
const fewestRows = 6

var errNoFeatures = errors.New("there is one column of data, which leaves no features beside the labels; give each row its features and a label, " +
	"or give the labels with Options.LabelSource; for an intercept alone, add a column of zeros")

// infer gives roles to the columns of training data, by their headings and their content.
func (p *plan) infer() error {
	o := &p.options
	if !o.NoRowNames {
		p.findIdentifiers()
	}
	if !o.encodesText() {
		p.setDatesAside()
	}
	chosen := p.labels != nil
	if o.Labels == Labelled && !chosen {
		if err := p.chooseLabel(); err != nil {
			return err
		}
	}
	p.dropEmptyColumns()
	if o.encodesText() {
		p.findCategories()
		p.findDependence()
	}
	open := p.openColumns()
	if len(open) == 0 {
		if o.Labels == Labelled && !chosen || p.input.Columns == 1 {
			return errNoFeatures
		}
		return errors.New("no column is left to be a feature; check Options.Drop, or keep a column of names with Options.NoRowNames or Options.Categorical")
	}
	p.doubtFeatures(open)
	if o.Labels == Labelled && !chosen {
		return p.doubtLabel(open)
	}
	return nil
}

// dropEmptyColumns leaves out the columns that nobody filled in.
func (p *plan) dropEmptyColumns() {
	for _, column := range p.TextColumns() {
		levels := p.Texts(column)
		if p.roles[column] != feature || levels[0].Text != "" || levels[0].Count < p.input.Rows {
			continue
		}
		if p.input.Rows >= fewestRows || p.Header != nil && table.IsCornerName(p.Header[column]) {
			p.roles[column] = dropped
			p.Note(p.columns.describe(column) + " is empty, so it is left out")
		}
	}
}

func (p *plan) findIdentifiers() {
	if p.HasRowNames && p.roles[0] == feature && (!p.options.encodesText() || !p.isCategorical(0)) {
		p.setAsideAsNames(0)
		p.explainNames()
	}
	for column := range p.Header {
		if p.roles[column] == feature && p.input.Columns > 1 && p.isIdentifier(column) {
			p.setAsideAsNames(column)
			if !p.explainIDs(column) {
				p.Note(fmt.Sprintf("%s identifies the rows, so it is no feature; Options.NoRowNames keeps it", p.columns.describe(column)))
			}
		}
	}
}

func (p *plan) isIdentifier(column int) bool {
	heading := p.Header[column]
	switch {
	case identifierName.MatchString(heading):
		if p.Count(column, table.Word)+p.Count(column, table.Dressed) > 0 {
			return sureIdentifier.MatchString(heading) || p.isNearlyDistinct(column)
		}
		values := p.Values(column)
		return areWhole(values) && (sureIdentifier.MatchString(heading) || 10*countDistinct(values) >= 9*len(values))
	case p.input.Columns < 3 || p.HasText(column):
		// Two columns of numbers are pairs, such as index,value.
		return false
	case counterName.MatchString(heading):
		return countsRows(p.Values(column))
	case column == 0 && geneName.MatchString(heading):
		values := p.Values(column)
		return areWhole(values) && countDistinct(values) == len(values)
	}
	return column == 0 && p.options.Labels == Unlabelled && axisName.MatchString(heading) && p.input.Rows > 2 && isMonotone(p.Values(column))
}

// isCategorical tells a first column of categories from one of names, which are mostly distinct.
func (p *plan) isCategorical(column int) bool {
	if p.Header != nil && (p.Header[column] == "" || sureIdentifier.MatchString(p.Header[column])) {
		return false
	}
	words := p.Count(column, table.Word)
	if words == 0 || p.holdsDates(column) {
		return false
	}
	distinct := len(p.Texts(column))
	if 2*distinct <= p.input.Rows || p.isBoolean(column) {
		return true
	}
	// In a short table, one repeat is evidence enough, unless the heading speaks of names.
	return p.Header != nil && distinct < words &&
		(likelyLabel.MatchString(p.Header[column]) || distinct <= maxListed && !table.IsCornerName(p.Header[column]))
}

// repeatsWords reports whether a column is a few words used over and over. Dates, which have digits, may repeat.
func (p *plan) repeatsWords(column int) bool {
	levels := p.Texts(column)
	return len(levels) > 1 && 2*len(levels) <= p.input.Rows && p.Count(column, table.Word) > 0 &&
		!slices.ContainsFunc(levels, func(l table.Level) bool { return strings.ContainsAny(l.Text, "0123456789") })
}

func (p *plan) isNearlyDistinct(column int) bool {
	return 10*len(p.Texts(column)) >= 9*p.input.Rows
}

func (p *plan) holdsDates(column int) bool {
	return p.Count(column, table.Word) > 0 && !slices.ContainsFunc(p.Texts(column), func(l table.Level) bool {
		return l.Kind != table.Missing && !dateOrTime.MatchString(l.Text)
	})
}

func (p *plan) chooseLabel() error {
	open := slices.DeleteFunc(p.openColumns(), func(column int) bool { return p.roles[column] == date })
	if len(open) == 0 {
		return errNoFeatures
	}
	last := open[len(open)-1]
	headed := p.headed(sureLabel.MatchString)
	if len(headed) == 0 && p.Header != nil && p.options.Target != NumberTarget && strings.EqualFold(p.Header[open[0]], "class") {
		headed = open[:1]
	}
	if len(headed) == 1 && !likelyLabel.MatchString(p.Header[last]) && (p.options.Target != NumberTarget || p.Count(headed[0], table.Word) == 0) {
		p.Note(fmt.Sprintf("%s holds the labels, by its name; Options.LabelColumn chooses another", p.columns.describe(headed[0])))
		last = headed[0]
	}
	p.setLabel(last)
	return nil
}

// findCategories encodes the columns of words, except those that differ from row to row.
func (p *plan) findCategories() {
	for _, column := range p.nominal {
		if p.roles[column] == feature && !p.isBoolean(column) {
			p.roles[column] = category
		}
	}
	for _, column := range p.TextColumns() {
		if p.roles[column] != feature || p.isBoolean(column) || !p.holdsCategories(column) {
			continue
		}
		switch {
		case p.options.NoRowNames && column == 0:
			p.roles[column] = category
		case p.holdsDates(column), p.input.Rows >= fewestRows && p.isNearlyDistinct(column):
			if p.setAsideAsNames(column); p.looksDated(column) {
				p.noteDates(column)
				continue
			}
			p.Note(fmt.Sprintf("%s holds names, so it is no feature; Options.Categorical %s encodes it", p.columns.describe(column), p.columns.argument(column)))
		default:
			if p.roles[column] = category; p.looksDated(column) {
				p.Note(fmt.Sprintf("%s holds dates, and each became a category; Options.Dates %s makes one feature of them, and Options.Time %[2]s makes cross-validation follow them",
					p.columns.describe(column), p.columns.argument(column)))
			}
		}
	}
}

// holdsCategories tells a column of text from one of numbers with some slips in it.
func (p *plan) holdsCategories(column int) bool {
	words, rare := 0, false
	for _, level := range p.Texts(column) {
		if level.Kind == table.Word && !table.MeansMissing(level.Text) {
			words, rare = words+level.Count, rare || level.Count == 1
		}
	}
	dressed := p.Count(column, table.Dressed)
	numbers := p.input.Rows - p.Count(column, table.Word) - p.Count(column, table.Missing) - dressed
	switch {
	case words == 0:
		return false
	case numbers == 0 && (dressed <= words || len(p.Texts(column)) <= 2*maxListed), words > numbers+dressed:
		return true
	}
	// A scale may end in a word, as in 2, 3, 4, 5more.
	values := p.Values(column)
	levels := countDistinct(values)
	if rare || !areWhole(values) || levels > maxListed || 3*levels > len(values) {
		return false
	}
	p.Warn(fmt.Sprintf("%s mixes numbers and words, so each of its values became a category", p.columns.describe(column)))
	return true
}

// doubtFeatures warns of columns that are probably no measurements.
func (p *plan) doubtFeatures(open []int) {
	if p.Header != nil && geneName.MatchString(p.Header[0]) && p.names == 0 && !p.turned && p.options.Orientation == AutoOrientation {
		p.Warn(fmt.Sprintf("the heading %s suggests that rows are variables, but they were read as samples; if the samples are the columns, give Options.Orientation", input.Quote(p.Header[0])))
	}
	if p.Lines == nil || len(open) < 3 || p.options.NoRowNames {
		return
	}
	p.doubtCounter(open[0])
	if p.Header != nil && p.options.Labels == Unlabelled {
		switch strings.ToLower(strings.Join([]string{p.Header[open[0]], p.Header[open[1]]}, ",")) {
		case "x,y", "y,x", "row,col", "row,column", "line,sample", "lat,lon", "lon,lat", "latitude,longitude", "longitude,latitude":
			if !strings.EqualFold(p.Header[open[2]], "z") {
				p.Warn("the first two columns look like coordinates, but were read as data; to leave them out, give Options.Drop " + p.columns.argument(open[:2]...))
			}
		}
	}
	for _, column := range p.headed(identifierName.MatchString) {
		if p.roles[column] == feature && !p.HasText(column) && areWhole(p.Values(column)) {
			p.Warn(fmt.Sprintf("%s may hold codes, but was read as a quantity; if so, give Options.Categorical %[2]s or Options.Drop %[2]s", p.columns.describe(column), p.columns.argument(column)))
		}
	}
}

func (p *plan) doubtCounter(column int) {
	if p.input.Rows < fewestRows || p.roles[column] != feature || p.HasText(column) {
		return
	}
	if values := p.Values(column); countsRows(values) || len(values) >= 2*fewestRows && areWhole(values) && isMonotone(values) {
		p.Warn(fmt.Sprintf("%s runs in order like an index, but was read as data; if it is one, give Options.RowNames %s", p.columns.describe(column), p.columns.argument(column)))
	}
}

// doubtLabel checks a label column that was taken only for being the last.
func (p *plan) doubtLabel(open []int) error {
	column, target := p.labels.column, p.options.Target
	if p.Header != nil && likelyLabel.MatchString(p.Header[column]) && p.Header[column] != "y" {
		return nil
	}
	likely := p.headed(func(heading string) bool {
		return likelyLabel.MatchString(heading) && (!strings.EqualFold(heading, "y") || !slices.ContainsFunc(p.Header, func(h string) bool { return strings.EqualFold(h, "x") }))
	})
	numeric := p.Count(column, table.Word) == 0
	if numeric && target != NumberTarget {
		if p.Header == nil && p.roles[0] == category && p.options.Categorical == "" && p.repeatsWords(0) {
			return fmt.Errorf("column 1 repeats words such as %s, so it may hold the labels or a category; choose the label column with Options.LabelColumn 1 or Options.LabelColumn %d",
				input.Quote(p.Texts(0)[0].Text), column+1)
		}
		categories := slices.DeleteFunc(slices.Clone(open), func(other int) bool { return p.roles[other] != category })
		if values := p.Values(column); target == ClassTarget && len(categories) > 0 && !areWhole(values) && 2*countDistinct(values) > len(values) {
			return fmt.Errorf("the last column, %s, holds measurements and not classes; name the column of the classes, as in Options.LabelColumn %s",
				p.columns.called(column), p.columns.argument(append(likely, categories...)[0]))
		} else if slices.Equal(categories, open[:1]) && countDistinct(values) > 2 {
			likely = append(likely, open[0])
		}
	}
	if len(likely) > 0 {
		p.Warn(fmt.Sprintf("the labels were taken from the last column, %s; if they are in %s, give Options.LabelColumn %s",
			p.columns.called(column), p.columns.describe(likely[0]), p.columns.argument(likely[0])))
	}
	return nil
}

func isTotal(level table.Level) bool { return totalName.MatchString(level.Text) }

func areWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
}

func countDistinct(values []float64) int {
	return len(slices.Compact(slices.Sorted(slices.Values(values))))
}

// countsRows reports whether values are 0, 1, 2, … or 1, 2, 3, ….
func countsRows(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return len(values) > 2 && (values[0] == 0 || values[0] == 1)
}

func isMonotone(values []float64) bool {
	for i := 1; i < len(values); i++ {
		if (values[i]-values[i-1])*(values[1]-values[0]) <= 0 {
			return false
		}
	}
	return true
}
