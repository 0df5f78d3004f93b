package mps

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
)

// record is a line of data with its names looked up and its numbers parsed.
type record struct {
	// kind is the type of a row or a bound, in capitals.
	kind string
	// name is that of the row, column or set that the line is about.
	name  string
	pairs [2]pair
	count int // of pairs
	// newColumn is the column of a bound, if COLUMNS does not have it.
	newColumn string
}

// pair is a value for a row, or in BOUNDS for a column.
type pair struct {
	index int
	value float64
}

var errFieldCount = errors.New("wrong number of fields")

func wrongCount(fields []string, wanted string) error {
	return fmt.Errorf("%w in %s; give %s", errFieldCount, input.Quote(strings.Join(fields, " ")), wanted)
}

// parse changes nothing, so a line can be tried in both layouts.
func (p *parser) parse(fields []string) (record, error) {
	switch n := len(fields); {
	case p.section == inRows:
		return parseRow(fields)
	case p.section == inBounds:
		return p.parseBound(fields)
	case n == 3 || n == 5:
		return p.parsePairs(fields[0], fields[1:])
	case p.section == inColumns:
		return record{}, wrongCount(fields, "a column, and one or two pairs of a row and a number")
	case n == 2 || n == 4:
		return p.parsePairs("", fields)
	}
	return record{}, wrongCount(fields, "an optional set name, and one or two pairs of a row and a number")
}

func (p *parser) parsePairs(name string, fields []string) (record, error) {
	r := record{name: name, count: len(fields) / 2}
	for k := range r.count {
		i, found := p.rowIndex[fields[2*k]]
		if !found {
			return r, fmt.Errorf("there is no row %s; correct the name, or declare it in ROWS", input.Quote(fields[2*k]))
		}
		value, err := parseNumber(fields[2*k+1])
		if err != nil {
			return r, err
		}
		r.pairs[k] = pair{i, value}
	}
	return r, nil
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

func parseNumber(text string) (float64, error) {
	if value, ok := number.Parse(text); ok {
		return value, nil
	}
	if value, ok := number.Parse(fortranExponent.Replace(text)); ok {
		return value, nil
	}
	switch strings.ToLower(text) {
	case "inf", "+inf", "infinity", "+infinity":
		return math.Inf(1), nil
	case "-inf", "-infinity":
		return math.Inf(-1), nil
	}
	return 0, fmt.Errorf("%s is not a number that a float64 holds; write a decimal such as -1.5e3", input.Quote(text))
}

// asBound returns value, or an infinity if it is large enough to stand for one.
func asBound(value float64) float64 {
	if math.Abs(value) >= infinity {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}
