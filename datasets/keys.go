package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/table"
)

// keys has the group and the time of each row of the file. Either may be nil.
type keys struct {
	groups []int
	times  []float64
}

// chooseKeys finds the columns of the groups and of the time, which are no features unless they are dates too.
func (p *plan) chooseKeys() (err error) {
	if p.groups, err = p.chooseKey(p.options.Groups, "column of groups", &p.input.Groups); err != nil {
		return err
	}
	p.time, err = p.chooseKey(p.options.Time, "column of times", &p.input.Time)
	return err
}

func (p *plan) chooseKey(choice, what string, account *string) (int, error) {
	if choice == "" {
		return nowhere, nil
	}
	column, err := p.columns.one(choice, what)
	if err != nil {
		return nowhere, err
	}
	if p.roles[column] == category {
		p.Warn(fmt.Sprintf("%s is the %s, so it is no feature in spite of Options.Categorical; to have both, copy the column", p.columns.describe(column), what))
	}
	if p.roles[column] == feature || p.roles[column] == category {
		p.roles[column] = dropped
	}
	*account = p.columns.called(column)
	return column, nil
}

// readKeys also reports the rows that lack a key, or marks them to be left out.
func (p *plan) readKeys(found *faults) (k keys, lacking []bool, err error) {
	lacking = make([]bool, p.input.Rows)
	if p.groups != nowhere {
		cells, err := p.Cells(p.groups, true)
		if err != nil {
			return k, nil, err
		}
		p.findLacking(p.groups, cells, category, found, lacking)
		k.groups = numberGroups(cells)
		if first, second, alike := nearlyAlike(cells.Levels); alike {
			p.Warn(fmt.Sprintf("%s has both %q and %q, which count as two groups; spell them alike if they are one", p.columns.describe(p.groups), first.Text, second.Text))
		}
	}
	if p.time != nowhere {
		cells, err := p.Cells(p.time, false)
		if err != nil {
			return k, nil, err
		}
		p.findLacking(p.time, cells, feature, found, lacking)
		k.times, err = p.readTimes(cells)
		return k, lacking, err
	}
	return k, lacking, nil
}

func (p *plan) findLacking(column int, cells table.Cells, as role, found *faults, lacking []bool) {
	var gap table.Level
	gaps := 0
	for row, code := range slices.Backward(cells.Codes) {
		if level := cells.Levels[code]; isGap(level, as) {
			lacking[row], gap, gaps = true, level, gaps+1
		}
	}
	if gaps > 0 && p.options.Missing == RefuseMissing {
		found.add(p.Frame, column, gap, gaps)
		found.keys = true
	}
}

// readTimes takes a column for numbers if most of it is, so that a slip is blamed and not the rest.
func (p *plan) readTimes(cells table.Cells) ([]float64, error) {
	numbers := 0
	for _, level := range cells.Levels {
		if level.Kind == table.Numeric {
			numbers += level.Count
		}
	}
	slip := slices.IndexFunc(cells.Levels, func(l table.Level) bool { return l.Kind != table.Numeric && !isGap(l, feature) })
	switch {
	case slip < 0:
		return p.Values(p.time), p.CheckCommas(func(column int) bool { return column == p.time })
	case 2*numbers > len(cells.Codes):
		return nil, p.FaultAt(cells.Levels[slip].Row, p.time, fmt.Errorf("the time %q is not a number, as the others are; correct it", cells.Levels[slip].Text))
	}
	days, _, err := p.readDays(p.time, cells, table.UnknownOrder)
	return days, err
}

// numberGroups numbers ids from 0: numbers by value, and then words. Among words, 01 and 1 are two ids.
func numberGroups(cells table.Cells) []int {
	wordy := slices.ContainsFunc(cells.Levels, func(l table.Level) bool { return l.Kind > table.Missing })
	compare := func(a, b table.Level) int {
		order := cmp.Or(cmp.Compare(min(a.Kind, table.Missing), min(b.Kind, table.Missing)), cmp.Compare(a.Value, b.Value))
		if order != 0 || !wordy && math.Abs(a.Value) < table.ExactIntegers {
			return order
		}
		return cmp.Compare(a.Text, b.Text)
	}
	sorted := slices.CompactFunc(slices.SortedFunc(slices.Values(cells.Levels), compare), func(a, b table.Level) bool { return compare(a, b) == 0 })
	numbers := make([]int, len(cells.Levels))
	for code, level := range cells.Levels {
		numbers[code], _ = slices.BinarySearchFunc(sorted, level, compare)
	}
	groups := make([]int, len(cells.Codes))
	for row, code := range cells.Codes {
		groups[row] = numbers[code]
	}
	return groups
}

// ranks numbers the distinct values from 0, in ascending order and without gaps.
func ranks[T int | float64](values []T) (numbers []int) {
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))
	for _, value := range values {
		number, _ := slices.BinarySearch(distinct, value)
		numbers = append(numbers, number)
	}
	return numbers
}
