package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	// A value is far from a column if it lies farSpreads times the column's spread beyond it, judged on
	// at least fewestRows rows.
	farSpreads = 3
	fewestRows = 5
	// shortestRun is how many numbers must rise or fall in a row before that is no accident.
	shortestRun = 5
	// mostNumbers is how many of a long row are compared with their columns.
	mostNumbers = 64
)

// contrast is how a first row differs from the columns below it.
type contrast struct {
	// numbers are the row's numbers, of which far lie far from their columns.
	numbers []float64
	far     int
	// overFractions counts the numbers without a point over columns with points throughout, and
	// overPadded says that a column writes whole numbers as 2.0.
	overFractions int
	overPadded    bool
	// overNumbers counts the words over columns of numbers, and overCategories those over columns
	// that repeat other words. recurring counts the words that their columns hold again.
	words, overNumbers, overCategories, recurring int
	// corner says that a word is a usual heading, or stands over dates.
	corner bool
}

func contrastOf(cells []string, below []row) (c contrast) {
	cellsOf := func(j int) (column []string) {
		for _, r := range below {
			if j < len(r.cells) && !isMissing(r.cells[j]) {
				column = append(column, r.cells[j])
			}
		}
		return column
	}
	for j, cell := range cells {
		value, isNumber := parseLocal(cell)
		switch {
		case isNumber && len(c.numbers) < mostNumbers:
			c.addNumber(cell, value, cellsOf(j))
		case !isNumber && kindOf(cell) == Word && !MeansMissing(cell):
			c.addWord(cell, cellsOf(j))
		}
	}
	return c
}

func (c *contrast) addNumber(cell string, value float64, column []string) {
	c.numbers = append(c.numbers, value)
	values := valuesOf(column)
	if len(values) >= fewestRows {
		low, high := slices.Min(values), slices.Max(values)
		if margin := farSpreads * (high - low); margin > 0 && (value > high+margin || value < low-margin) {
			c.far++
		}
	}
	bare := func(cell string) bool { return !strings.ContainsAny(cell, ".,eE") }
	if bare(cell) && len(values) > 0 && !slices.ContainsFunc(column, bare) {
		c.overFractions++
		c.overPadded = c.overPadded || slices.ContainsFunc(values, isWhole)
	}
}

func (c *contrast) addWord(cell string, column []string) {
	c.words++
	switch {
	case slices.Contains(column, cell):
		c.recurring++
		return
	case len(column) > 1 && count(column, Numeric) == len(column):
		c.overNumbers++
	case !areDistinct(column):
		c.overCategories++
	}
	overDates := len(column) > 1 && !strings.ContainsAny(cell, "0123456789") && !slices.ContainsFunc(column, func(below string) bool { return isNumber(below) || !IsDate(below) })
	c.corner = c.corner || overDates || IsCornerName(cell) && !slices.ContainsFunc(column, IsCornerName)
}

func areDistinct[T string | float64](values []T) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values)
}

func (c *contrast) countsFrom(first float64) bool {
	return len(c.numbers) > 0 && c.numbers[0] == first && c.numbers[len(c.numbers)-1] == first+float64(len(c.numbers)-1) && risesEvenly(c.numbers)
}

// runs reports whether the numbers only rise or only fall, as wavelengths do.
func (c *contrast) runs() bool {
	reversed := slices.Clone(c.numbers)
	slices.Reverse(reversed)
	return len(c.numbers) >= shortestRun && (slices.IsSorted(c.numbers) || slices.IsSorted(reversed))
}

func (c *contrast) mostlyFar() bool { return len(c.numbers) > 1 && 4*c.far >= 3*len(c.numbers) }

// verdict is what the first row is taken for, and how surely.
type verdict int

const (
	surelyData verdict = iota
	perhapsData
	perhapsHeader
	surelyHeader
)

func (c *contrast) judge() verdict {
	switch {
	case c.words > 0 && len(c.numbers) == 0:
		return c.judgeWords()
	case c.recurring > 0 || !areDistinct(c.numbers):
		return surelyData
	case c.words > 0:
		return c.judgeMixed()
	}
	return c.judgeNumbers()
}

func (c *contrast) judgeWords() verdict {
	switch {
	case c.recurring == 0 && (c.overCategories > 1 || c.corner), c.overCategories > 4*c.recurring && c.recurring > 0:
		return surelyHeader
	case c.recurring == 0:
		return perhapsData
	}
	return surelyData
}

func (c *contrast) judgeMixed() verdict {
	counts := len(c.numbers) > 1 && (c.countsFrom(0) || c.countsFrom(1))
	switch {
	case c.overNumbers > 1, c.corner, c.overNumbers == 1 && (counts || c.runs() || c.mostlyFar()):
		return surelyHeader
	case c.overCategories > 0 && (c.mostlyFar() || counts && c.overFractions == len(c.numbers)):
		return perhapsHeader
	}
	return c.judgeNumbers()
}

func (c *contrast) judgeNumbers() verdict {
	n := len(c.numbers)
	fractions := n > 0 && c.overFractions == n
	switch {
	case c.countsFrom(0) && fractions && c.overPadded:
		return surelyHeader
	case c.countsFrom(0) && (n >= shortestRun || n > 2 && fractions),
		n > 2 && c.far == n && (fractions || c.runs() && c.stepsAreAlike()):
		return perhapsHeader
	case c.countsFrom(0) && (n > 2 || n == 2 && fractions), c.countsFrom(1) && n >= shortestRun, c.mostlyFar():
		return perhapsData
	}
	return surelyData
}

// stepsAreAlike allows an instrument's bands to be twice as far apart at one end as at the other.
func (c *contrast) stepsAreAlike() bool {
	least, most := math.Inf(1), 0.0
	for j := 1; j < len(c.numbers); j++ {
		step := math.Abs(c.numbers[j] - c.numbers[j-1])
		least, most = min(least, step), max(most, step)
	}
	return most <= 2*least
}

// isUnlikeItsColumns finds the headers that hold numbers or stand over words, and remarks on a close call.
func (t *Table) isUnlikeItsColumns(first row, below []row) bool {
	if len(below) == 0 || first.width() < t.Width-1 {
		return false
	}
	// A matrix that counts on from row to row has no header.
	if first.words == 0 && first.width() > 1 && first.width() <= mostNumbers && risesEvenly(valuesOf(slices.Concat(first.cells, below[0].cells))) && below[0].words+below[0].gaps == 0 {
		return false
	}
	c := contrastOf(filled(first.cells), below[:min(len(below), headRows/4)])
	judged := c.judge()
	switch judged {
	case surelyHeader:
		if c.words == 0 {
			t.remarks.Note(fmt.Sprintf("line %d numbers the columns as pandas does, so it is the header; Options.Header no reads it as data", first.line))
		}
	case perhapsHeader:
		t.remarks.Warn(fmt.Sprintf("line %d is unlike the rows below it, so it was taken for the header; if it is data, give Options.Header no", first.line))
	case perhapsData:
		t.remarks.Warn(fmt.Sprintf("line %d was read as data, but may be a header; say which with Options.Header yes or no", first.line))
	}
	return judged >= perhapsHeader
}

func (t *Table) holdsKnownNames(first row) bool {
	if t.options.KnownNames == nil {
		return false
	}
	known := make(map[string]bool, len(t.options.KnownNames))
	for _, name := range t.options.KnownNames {
		known[name] = true
	}
	// The names 0 and 1 are values too, so it takes nearly all of them, each once.
	found := 0
	for _, cell := range first.cells {
		if known[cell] && cell != "" {
			found, known[cell] = found+1, false
		}
	}
	if first.words == first.width() {
		return 2*found > first.width()
	}
	return found > 2 && found >= len(known)-2
}
