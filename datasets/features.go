package datasets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/table"
)

// manyCategories is where a column of text starts to look like free text or codes.
const manyCategories = 100

// sumScale keeps sums finite. It is a power of two, and so exact.
const sumScale = 0x1p-32

// truthOf reads True and False, in any letter case.
func truthOf(text string) (value float64, ok bool) {
	if strings.EqualFold(text, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(text, "false")
}

func (p *plan) isBoolean(column int) bool {
	return p.Count(column, table.Word) > 0 && !slices.ContainsFunc(p.Texts(column), func(l table.Level) bool {
		_, ok := truthOf(l.Text)
		return !ok && l.Kind != table.Missing && (l.Kind != table.Numeric || l.Value != 0 && l.Value != 1)
	})
}

// isGap reports whether a cell of a column with the given role is missing.
func isGap(level table.Level, r role) bool {
	return level.Kind == table.Missing || r == feature && level.Kind == table.Word && table.MeansMissing(level.Text)
}

// examine finds the cells of the features that cannot be read, and marks the rows with missing ones.
func (p *plan) examine(found *faults, incomplete []bool) {
	for _, column := range p.TextColumns() {
		if !p.isOpen(column) {
			continue
		}
		var gap, text table.Level
		gaps, texts := 0, 0
		for _, level := range slices.Backward(p.Texts(column)) {
			if _, truth := truthOf(level.Text); isGap(level, p.roles[column]) {
				gap, gaps = level, gaps+level.Count
			} else if p.roles[column] == feature && level.Kind != table.Numeric && !truth {
				text, texts = level, texts+level.Count
			}
		}
		switch {
		case texts > 0:
			found.add(p.Frame, column, text, texts)
			found.texts = append(found.texts, column)
		case gaps == 0:
		case p.options.Missing == RefuseMissing:
			found.add(p.Frame, column, gap, gaps)
			found.gaps = append(found.gaps, column)
		case gaps == p.input.Rows && p.options.Encoding == nil && !p.options.predicting():
			p.roles[column] = dropped
			p.Note(p.columns.describe(column) + " has no value at all, so it is left out")
		case p.options.Missing == DropMissing:
			p.EachText(column, func(row int, level table.Level) { incomplete[row] = incomplete[row] || isGap(level, p.roles[column]) })
		}
	}
}

// encoder lays out the features, and lists the values that the file did not hold as numbers.
type encoder struct {
	*plan
	// skipped marks the rows that are left out.
	skipped []bool
	target  []int32
	width   int
	entries []entry
	// filled lists the cells that got a mean, by their rows among those that are kept.
	filled     []entry
	means      []float64
	categories []Category
	// values has the categories of each column.
	values map[int][]string
}

func (e *encoder) encode() error {
	e.target, e.values = make([]int32, len(e.roles)), map[int][]string{}
	if e.options.Missing == FillMissing || e.keepsEncoding() && e.format != MatrixMarket && e.format != BagOfWords {
		e.findMeans()
	}
	for column, r := range e.roles {
		e.target[column] = nowhere
		switch r {
		case feature:
			e.target[column] = int32(e.width)
			e.encodeNumbers(column)
			e.width++
		case category:
			if err := e.encodeCategories(column); err != nil {
				return err
			}
		}
	}
	return nil
}

// findMeans averages the cells of each feature that have a value, over the rows that are kept.
func (e *encoder) findMeans() {
	e.means = make([]float64, len(e.roles))
	kept := 0
	for i, skipped := range e.skipped {
		if skipped {
			continue
		}
		kept++
		index, value := e.Numbers.Row(i)
		for at, column := range index {
			e.means[column] += value[at] * sumScale
		}
	}
	for column, r := range e.roles {
		if r != feature {
			e.means[column] = 0
			continue
		}
		present := kept
		e.EachText(column, func(row int, level table.Level) {
			if truth, _ := truthOf(level.Text); !e.skipped[row] && isGap(level, feature) {
				present--
			} else if !e.skipped[row] {
				e.means[column] += truth * sumScale
			}
		})
		e.means[column] = e.means[column] / float64(max(present, 1)) / sumScale
	}
}

func (e *encoder) encodeNumbers(column int) {
	if !e.HasText(column) {
		return
	}
	if e.isBoolean(column) {
		e.input.Encoded = append(e.input.Encoded, e.columns.called(column))
	}
	e.EachText(column, func(row int, level table.Level) {
		value, _ := truthOf(level.Text)
		if isGap(level, feature) && e.options.Missing == FillMissing && !e.skipped[row] {
			value = e.mean(column)
			droppedAbove, _ := slices.BinarySearch(e.input.DroppedRows, row)
			e.filled = append(e.filled, entry{row: int32(row - droppedAbove), feature: int32(e.width)})
			e.input.Filled++
		}
		if value != 0 {
			e.entries = append(e.entries, entry{int32(row), int32(e.width), value})
		}
	})
}

// mean is that of the training data, where the model has it.
func (e *encoder) mean(column int) float64 {
	if trained := e.options.Encoding; trained != nil && trained.Means != nil {
		return trained.Means[e.trained[column]]
	}
	return e.means[column]
}

func (e *encoder) encodeCategories(column int) error {
	cells, err := e.Cells(column, false)
	if err != nil {
		return err
	}
	var values []string
	if e.options.Encoding != nil {
		values = e.trainedValues(e.trained[column])
	} else if values = e.valuesOf(column, cells); len(values) == 0 {
		e.roles[column] = dropped
		return nil
	}
	place := make(map[string]int, len(values))
	for at, value := range values {
		place[value] = at
	}
	var unknown []string
	strangers := 0
	for row, code := range cells.Codes {
		level := cells.Levels[code]
		switch at, known := place[level.Text]; {
		case e.skipped[row]:
		case known:
			e.entries = append(e.entries, entry{int32(row), int32(e.width + at), 1})
		case level.Kind == table.Missing:
			if e.options.Missing == FillMissing {
				e.input.Filled++
			}
		default:
			if strangers++; level.Row == row {
				unknown = append(unknown, level.Text)
			}
		}
	}
	if strangers > 0 {
		e.Warn(fmt.Sprintf("%s has values that the model does not know, in %d of %d rows: %s; they count as none of its categories", e.columns.describe(column), strangers, e.input.Rows, quoteSome(unknown)))
	}
	e.categories, e.values[column] = append(e.categories, Category{column + 1, values}), values
	e.input.Encoded = append(e.input.Encoded, e.columns.called(column))
	e.width += len(values)
	return nil
}

// valuesOf returns the categories of the rows that are kept: numbers by value, and then words.
func (e *encoder) valuesOf(column int, cells table.Cells) (values []string) {
	used := make([]bool, len(cells.Levels))
	for row, code := range cells.Codes {
		used[code] = used[code] || !e.skipped[row]
	}
	var levels []table.Level
	for code, level := range cells.Levels {
		if used[code] && level.Kind != table.Missing {
			levels = append(levels, level)
		}
	}
	if first, second, found := nearlyAlike(levels); found {
		e.Warn(fmt.Sprintf("%s has both %s and %s, which count as two categories; spell them alike if they are one", e.columns.describe(column), input.Quote(first.Text), input.Quote(second.Text)))
	}
	if len(levels) > manyCategories && 10*len(levels) > e.input.Rows {
		e.Warn(fmt.Sprintf("%s has %d values in %d rows, and each became a feature; Options.Drop %s leaves it out", e.columns.describe(column), len(levels), e.input.Rows, e.columns.argument(column)))
	}
	slices.SortFunc(levels, func(a, b table.Level) int {
		return cmp.Or(cmp.Compare(min(a.Kind, table.Missing), min(b.Kind, table.Missing)), cmp.Compare(a.Value, b.Value), cmp.Compare(a.Text, b.Text))
	})
	for _, level := range levels {
		values = append(values, level.Text)
	}
	return values
}

// featureNames calls the features as the training data did. It is nil without a header or categories.
func (e *encoder) featureNames(header []string) (names []string) {
	trained := e.options.Encoding
	if trained != nil {
		header = trained.Header
	}
	if header == nil && len(e.categories) == 0 {
		return nil
	}
	names = make([]string, 0, e.width)
	for column, r := range e.roles {
		place := column
		if trained != nil {
			place = e.trained[column]
		}
		if r == feature {
			names = append(names, featureName(header, place))
		}
		for _, value := range e.values[column] {
			names = append(names, featureName(header, place)+"="+value)
		}
	}
	names, _ = distinctNames(names)
	return names
}
