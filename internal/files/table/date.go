package table

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// DateOrder says which of the first two numbers of 03/01/2021 is the day.
type DateOrder int

// The order is not known, or the day or the month comes first.
const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

// The ways in which a cell can fail to be a date.
var (
	ErrNoDate        = errors.New("is not a date; write it like 2021-01-31 or 2021-01-31 14:30, with the whole year")
	ErrAmbiguousDate = errors.New("may have its day or its month first, and no date of its column shows which; write the dates like 2021-01-31")
)

const secondsPerDay = 24 * 60 * 60

// The patterns match lower case. python/src/sparselp/_dates.py has the same.
var (
	clock = regexp.MustCompile(`(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$`)

	yearFirst  = regexp.MustCompile(`^(\d{4})[-/. ](\d\d?|[a-z]{3,9})[-/. ](\d\d?)$`)
	compact    = regexp.MustCompile(`^([12]\d{3})(\d\d)(\d\d)$`)
	wholeMonth = regexp.MustCompile(`^(\d{4})[-/](\d\d)$`)
	quarter    = regexp.MustCompile(`^(\d{4})[- ]?q([1-4])$`)
	dotted     = regexp.MustCompile(`^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$`)
	dayAndName = regexp.MustCompile(`^(?:(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?)?([a-z]{3,9})\.?,?[-/ ]?(\d{4})$`)
	nameAndDay = regexp.MustCompile(`^([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4})$`)
	eitherWay  = regexp.MustCompile(`^(\d\d?)[-/](\d\d?)[-/](\d{4})$`)
	weekday    = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +`)

	monthNames = strings.Fields("january february march april may june july august september october november december")
)

// ParseDate returns the days from the start of 1970 to a date, which is in UTC unless it has an offset.
func ParseDate(cell string, order DateOrder) (days float64, err error) {
	date, seconds, ok := cutClock(strings.ToLower(cell))
	if !ok {
		return 0, ErrNoDate
	}
	year, month, day, err := splitDate(weekday.ReplaceAllString(date, ""), order)
	if err != nil {
		return 0, err
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if int(midnight.Month()) != month || midnight.Day() != day {
		return 0, ErrNoDate
	}
	return (float64(midnight.Unix()) + seconds) / secondsPerDay, nil
}

// IsDate reports whether a cell is a date in some order.
func IsDate(cell string) bool {
	_, err := ParseDate(cell, cmp.Or(OrderOf(cell), DayFirst))
	return err == nil
}

// OrderOf returns the order that a date shows by a day above 12.
func OrderOf(cell string) DateOrder {
	date, _, _ := cutClock(strings.ToLower(cell))
	switch m := eitherWay.FindStringSubmatch(weekday.ReplaceAllString(date, "")); {
	case m == nil:
	case whole(m[1]) > 12:
		return DayFirst
	case whole(m[2]) > 12:
		return MonthFirst
	}
	return UnknownOrder
}

// cutClock takes any time of day off a date, as seconds in UTC.
func cutClock(text string) (date string, seconds float64, ok bool) {
	if !strings.Contains(text, ":") {
		return text, 0, true
	}
	m := clock.FindStringSubmatch(text)
	if m == nil {
		return text, 0, false
	}
	hour, minute, offset := whole(m[1]), whole(m[2]), 60*whole(m[6])+whole(m[7])
	seconds, _ = parseLocal(cmp.Or(m[3], "0"))
	ok = hour < 24 && minute < 60 && seconds < 61 && (m[4] == "" || 1 <= hour && hour <= 12)
	if m[4] != "" {
		hour %= 12
	}
	if m[4] == "pm" {
		hour += 12
	}
	if m[5] == "-" {
		offset = -offset
	}
	return strings.TrimSuffix(text, m[0]), seconds + float64(60*(60*hour+minute-offset)), ok
}

func splitDate(date string, order DateOrder) (year, month, day int, err error) {
	var m []string
	matches := func(form *regexp.Regexp) bool {
		m = form.FindStringSubmatch(date)
		return m != nil
	}
	switch {
	case matches(yearFirst), matches(compact):
		return whole(m[1]), monthOf(m[2]), whole(m[3]), nil
	case matches(wholeMonth):
		return whole(m[1]), whole(m[2]), 1, nil
	case matches(quarter):
		return whole(m[1]), 3*whole(m[2]) - 2, 1, nil
	case matches(dotted), matches(dayAndName):
		return whole(m[3]), monthOf(m[2]), whole(cmp.Or(m[1], "1")), nil
	case matches(nameAndDay):
		return whole(m[3]), monthOf(m[1]), whole(m[2]), nil
	case !matches(eitherWay):
		return 0, 0, 0, ErrNoDate
	case order == DayFirst:
		return whole(m[3]), whole(m[2]), whole(m[1]), nil
	case order == MonthFirst, whole(m[1]) == whole(m[2]):
		return whole(m[3]), whole(m[1]), whole(m[2]), nil
	}
	return 0, 0, 0, ErrAmbiguousDate
}

// monthOf reads a number or the start of an English name. It returns 0 for any other word.
func monthOf(text string) int {
	return cmp.Or(whole(text), 1+slices.IndexFunc(monthNames, func(name string) bool { return strings.HasPrefix(name, text) }))
}

// whole reads digits that a pattern has matched, or none as 0.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
