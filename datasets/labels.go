package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/table"
)

// maxListed is how many column names a message lists.
const maxListed = 8

var errNoFeatures = errors.New("there is one column of data, which leaves no features beside the labels; " +
	"give each row its features and a label")

// columns describes a table or an array, for the choice of its label column.
type columns struct {
	count       int
	header      []string
	hasRowNames bool
}

// label returns the label column, counted from 0, or [table.NoLabel].
func (c columns) label(options Options) (int, error) {
	if options.Labels == Unlabelled {
		return table.NoLabel, nil
	}
	label, err := c.named(options.LabelColumn)
	if err == nil && label == table.NoLabel {
		if options.Labels == MaybeLabelled {
			return c.spare(options)
		}
		label, err = c.numbered(options.LabelColumn)
	}
	if err == nil && c.featuresBeside(label) == 0 {
		err = errNoFeatures
	}
	return label, err
}

// featuresBeside counts the features that are left when label is the label column.
func (c columns) featuresBeside(label int) int {
	if c.hasRowNames && label != 0 {
		return c.count - 2
	}
	return c.count - 1
}

// named looks name up in the header: exactly, or else in any letter case.
func (c columns) named(name string) (int, error) {
	if name = norm.NFC.String(strings.TrimSpace(name)); name == "" {
		return table.NoLabel, nil
	}
	matches := func(header string) bool { return header == name }
	if !slices.Contains(c.header, name) {
		matches = func(header string) bool { return strings.EqualFold(header, name) }
	}
	first := slices.IndexFunc(c.header, matches)
	if first < 0 {
		return table.NoLabel, nil
	}
	if slices.ContainsFunc(c.header[first+1:], matches) {
		return 0, fmt.Errorf("several columns are named %s; rename them, or give the label column's number", input.Quote(name))
	}
	return first, nil
}

// numbered returns the column whose number is choice, or the last if choice is empty.
func (c columns) numbered(choice string) (int, error) {
	if choice == "" {
		return c.count - 1, nil
	}
	number, err := strconv.Atoi(choice)
	switch {
	case err == nil && 1 <= number && number <= c.count:
		return number - 1, nil
	case err == nil:
		return 0, fmt.Errorf("there is no label column %d; give a number from 1 to %d", number, c.count)
	case c.header == nil:
		return 0, fmt.Errorf("there is no header to find the label column %s in; give its number, from 1 to %d", input.Quote(choice), c.count)
	}
	return 0, fmt.Errorf("there is no label column %s; give a number from 1 to %d, or one of %s", input.Quote(choice), c.count, c.listNames())
}

// spare returns the label column if there is exactly one more column than the model has features.
func (c columns) spare(options Options) (int, error) {
	choice, label := "", c.count-1
	if number, err := strconv.Atoi(options.LabelColumn); err == nil {
		choice, label = options.LabelColumn, number-1
	}
	if c.featuresBeside(label) != options.Width {
		return table.NoLabel, nil
	}
	return c.numbered(choice)
}

func (c columns) listNames() string {
	var names []string
	for _, name := range c.header[:min(len(c.header), maxListed)] {
		names = append(names, input.Quote(name))
	}
	if len(c.header) > maxListed {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}
