package datasets

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/table"
)

// maxSymbol is the length up to which labels are symbols whose case matters, like the letters
// a and A or the genotypes Aa and AA.
const maxSymbol = 2

// rowLabels has the label of each row of the file, as a value or as a place among texts. It is zero without labels.
type rowLabels struct {
	values []float64
	codes  []int32
	texts  []string
	blank  []bool
}

func (p *plan) readLabels(found *faults, names []string) (labels rowLabels, err error) {
	s := p.labels
	if s == nil {
		return labels, nil
	}
	order, err := p.orderOfLabels(names)
	if err != nil {
		return labels, err
	}
	labels.blank = make([]bool, p.input.Rows)
	if !s.HasText(s.column) && order == nil {
		labels.values = s.Values(s.column)
		return labels, nil
	}
	cells, err := s.Cells(s.column, true)
	if err != nil {
		return labels, err
	}
	if order != nil {
		cells = pick(cells, order)
	}
	isText, err := p.checkLabels(cells.Levels)
	if err != nil {
		return labels, err
	}
	var gap table.Level
	gaps := 0
	for row, code := range slices.Backward(cells.Codes) {
		if level := cells.Levels[code]; level.Kind == table.Missing || !isText && level.Kind == table.Word && table.MeansMissing(level.Text) {
			labels.blank[row], gap, gaps = true, level, gaps+1
		}
	}
	if gaps > 0 && p.options.Missing == RefuseMissing && !p.options.predicting() {
		found.add(s.Frame, s.column, gap, gaps)
		if found.labels = true; s.Frame != p.Frame {
			found.lines[len(found.lines)-1] = s.Name + ": " + found.lines[len(found.lines)-1]
		}
	}
	labels.fill(cells, isText)
	return labels, nil
}

func (l *rowLabels) fill(cells table.Cells, isText bool) {
	if isText {
		l.codes = cells.Codes
		for _, level := range cells.Levels {
			l.texts = append(l.texts, level.Text)
		}
		return
	}
	for _, code := range cells.Codes {
		truth, _ := truthOf(cells.Levels[code].Text)
		l.values = append(l.values, cells.Levels[code].Value+truth)
	}
}

// pick returns some rows of a column, with only the levels that they use.
func pick(cells table.Cells, rows []int) (picked table.Cells) {
	codes := map[int32]int32{}
	for _, row := range rows {
		old := cells.Codes[row]
		if _, seen := codes[old]; !seen {
			codes[old], picked.Levels = int32(len(picked.Levels)), append(picked.Levels, cells.Levels[old])
		}
		picked.Codes = append(picked.Codes, codes[old])
	}
	return picked
}

// checkLabels reports whether the labels are text, and the first that would split a class or turn
// numbers into the names of classes.
func (p *plan) checkLabels(levels []table.Level) (isText bool, err error) {
	s, regression := p.labels, p.options.Target == NumberTarget
	first := func(test func(table.Level) bool) int { return slices.IndexFunc(levels, test) }
	numbers := first(func(l table.Level) bool { return l.Kind == table.Numeric }) >= 0
	dressed := first(func(l table.Level) bool { return l.Kind == table.Dressed })
	word := first(func(l table.Level) bool {
		_, truth := truthOf(l.Text)
		// Beside one class that is a number, none or unknown is another class.
		gap := table.MeansMissing(l.Text) && (regression || numbers && p.options.Target != ClassTarget && len(levels) > maxListed)
		return l.Kind == table.Word && !gap && (!truth || !regression)
	})
	switch {
	case p.options.predicting():
	case word >= 0 && regression:
		return false, s.FaultAt(levels[word].Row, s.column, fmt.Errorf("the label %s is not a number; correct it, or name a column of numbers with Options.LabelColumn", input.Quote(levels[word].Text)))
	case word >= 0:
		if a, b, found := nearlyAlike(levels); found {
			where, _, _ := strings.Cut(s.Place(a.Row, s.column), ",")
			return false, s.FaultAt(b.Row, s.column, fmt.Errorf("the label %s is nearly %s of %s; spell them alike if they are one class, or rename one", input.Quote(b.Text), input.Quote(a.Text), where))
		}
	case dressed >= 0 && (numbers || regression):
		return false, s.FaultAt(levels[dressed].Row, s.column, fmt.Errorf("%s is not a plain finite number; write it like -1234.5, without units or thousands separators", input.Quote(levels[dressed].Text)))
	}
	return word >= 0 || dressed >= 0, nil
}

// nearlyAlike finds two words that differ only in case, width or a final period.
func nearlyAlike(levels []table.Level) (first, second table.Level, found bool) {
	seen := map[string]table.Level{}
	for _, level := range levels {
		plain := strings.ToLower(strings.TrimSuffix(norm.NFKC.String(level.Text), "."))
		if other, found := seen[plain]; found && level.Kind != table.Missing && utf8.RuneCountInString(plain) > maxSymbol {
			return other, level, true
		}
		seen[plain] = level
	}
	return first, second, false
}

// store gives the data set the labels of the rows that are kept.
func (l *rowLabels) store(data *Dataset, droppedRows []int) {
	if !slices.Contains(l.blank, false) {
		return
	}
	if l.texts != nil {
		used := make([]bool, len(l.texts))
		for row, code := range l.codes {
			if !l.blank[row] && !used[code] {
				used[code], data.LabelNames = true, append(data.LabelNames, l.texts[code])
			}
		}
		slices.Sort(data.LabelNames)
		for _, code := range l.codes {
			place, _ := slices.BinarySearch(data.LabelNames, l.texts[code])
			l.values = append(l.values, float64(min(place, len(data.LabelNames)-1)))
		}
	}
	data.Y = withoutNegativeZeros(without(l.values, droppedRows))
	if droppedRows == nil && slices.Contains(l.blank, true) {
		data.NoLabel = l.blank
	}
}
