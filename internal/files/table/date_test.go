package table

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDatesAreDaysSince1970(t *testing.T) {
	for want, cells := range map[float64][]string{
		-1:      {"1969-12-31"},
		18628:   {"2021-01", "Jan 2021", "2021-Q1", "01/01/2021", "2021-01-01 12:00 AM"},
		18658:   {"2021-01-31", "2021/1/31", "20210131", "31.01.2021", "31-Jan-2021", "31JAN2021", "January 31st, 2021", "Sun, 31 Jan 2021 00:00:00 GMT"},
		18658.5: {"2021-01-31T12:00:00.000Z", "2021-01-31 13:30+01:30", "2021-01-31 07:00:00 -0500", "Jan 31, 2021 12:00 PM"},
	} {
		for _, cell := range cells {
			got, err := ParseDate(cell, UnknownOrder)
			require.NoError(t, err, cell)
			assert.InDelta(t, want, got, 0, cell)
		}
	}
}

func TestDoubtfulDatesAreRefused(t *testing.T) {
	for _, cell := range []string{"", "2021", "44199", "2021-02-29", "2021-13-01", "1/31/21", "2021-01-31 25:00", "2021-01-31 10:00 CET", "Item 2021", "12:30"} {
		_, err := ParseDate(cell, MonthFirst)
		require.ErrorIs(t, err, ErrNoDate, cell)
	}
	_, err := ParseDate("03/01/2021", UnknownOrder)
	assert.ErrorIs(t, err, ErrAmbiguousDate)
}
