package datasets

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/table"
)

// readDays returns the date of each row in days since 1970, with 0 for a missing one, and the order of day and month.
// Known is the order to assume if the column shows none.
func (p *plan) readDays(column int, cells table.Cells, known table.DateOrder) (days []float64, order table.DateOrder, err error) {
	var witness table.Level
	for _, level := range cells.Levels {
		switch shown := table.OrderOf(level.Text); {
		case shown == table.UnknownOrder || shown == order:
		case order == table.UnknownOrder:
			order, witness = shown, level
		default:
			return nil, order, p.FaultAt(level.Row, column, fmt.Errorf("%s and %s differ in whether the day comes first; write the dates like 2021-01-31",
				input.Quote(level.Text), input.Quote(witness.Text)))
		}
	}
	order = cmp.Or(order, known)
	values := make([]float64, len(cells.Levels))
	for code, level := range cells.Levels {
		if isGap(level, feature) {
			continue
		}
		if values[code], err = table.ParseDate(level.Text, order); err != nil {
			if level.Kind == table.Numeric {
				err = fmt.Errorf("%w; a column of years or of a spreadsheet's day numbers needs no Options.Dates", err)
			}
			return nil, order, p.FaultAt(level.Row, column, fmt.Errorf("%s %w", input.Quote(level.Text), err))
		}
	}
	days = make([]float64, len(cells.Codes))
	for row, code := range cells.Codes {
		days[row] = values[code]
	}
	return days, order, nil
}

// convertDates turns each column of dates into a feature like any other.
func (p *plan) convertDates() error {
	if !slices.Contains(p.roles, date) {
		return nil
	}
	var entries []entry
	target := make([]int32, len(p.roles))
	for column, r := range p.roles {
		if target[column] = int32(column); r != date {
			continue
		}
		cells, err := p.Cells(column, false)
		if err != nil {
			return err
		}
		days, order, err := p.readDays(column, cells, p.trainedOrder(column))
		if err != nil {
			return err
		}
		for row, value := range days {
			if value != 0 {
				entries = append(entries, entry{int32(row), int32(column), value})
			}
		}
		p.KeepTexts(column, func(level table.Level) bool { return isGap(level, feature) })
		p.roles[column], target[column] = feature, nowhere
		p.dates = append(p.dates, Date{Column: column + 1, DayFirst: order == table.DayFirst, MonthFirst: order == table.MonthFirst})
		p.input.Dates = append(p.input.Dates, p.columns.called(column))
	}
	var err error
	p.Numbers, err = rearrange(p.Numbers, target, len(target), entries, nil)
	return err
}

func (p *plan) trainedOrder(column int) table.DateOrder {
	if p.options.Encoding == nil {
		return table.UnknownOrder
	}
	for _, d := range p.options.Encoding.Dates {
		switch {
		case d.Column != p.trained[column]+1:
		case d.DayFirst:
			return table.DayFirst
		case d.MonthFirst:
			return table.MonthFirst
		}
	}
	return table.UnknownOrder
}

// looksDated reports whether a column is dates in words, of any form. Its first values decide.
func (p *plan) looksDated(column int) bool {
	const enough = 50
	dates, levels := 0, p.Texts(column)
	for _, level := range levels[:min(len(levels), enough)] {
		switch {
		case isGap(level, feature):
		case level.Kind != table.Numeric && (dateOrTime.MatchString(level.Text) || table.IsDate(level.Text)):
			dates += level.Count
		default:
			return false
		}
	}
	return dates > 0 && 2*(p.Count(column, table.Word)+p.Count(column, table.Missing)) > p.input.Rows
}

// noteDates says that a column of dates is not used, and how it can be.
func (p *plan) noteDates(column int) {
	note := p.columns.describe(column) + " holds dates, so it is no feature"
	if p.options.encodesText() {
		note += fmt.Sprintf("; Options.Dates %s makes it one, for a trend, and Options.Time %[1]s makes cross-validation follow it", p.columns.argument(column))
	}
	p.Note(note)
}

// setDatesAside is for data that must be numbers, where dates only say when a sample was taken.
func (p *plan) setDatesAside() {
	for _, column := range p.TextColumns() {
		if p.roles[column] == feature && p.looksDated(column) {
			p.setAsideAsNames(column)
			p.noteDates(column)
		}
	}
}
