package datasets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sparselp/sparselp/internal/files/input"
)

// maxListed is how many names a message lists.
const maxListed = 8

// columns finds the columns of a table or an array by name and by number.
type columns struct {
	count  int
	header []string
}

// named looks name up in the header: exactly, or else in any letter case.
func (c columns) named(name string) (int, error) {
	if name = norm.NFC.String(strings.TrimSpace(name)); name == "" {
		return nowhere, nil
	}
	matches := func(header string) bool { return header == name }
	if !slices.Contains(c.header, name) {
		matches = func(header string) bool { return strings.EqualFold(header, name) }
	}
	first := slices.IndexFunc(c.header, matches)
	if first >= 0 && slices.ContainsFunc(c.header[first+1:], matches) {
		return nowhere, fmt.Errorf("several columns are named %s; rename them, or give the column's number", input.Quote(name))
	}
	return first, nil
}

// find returns the column with a name, or else with a number, or nowhere.
func (c columns) find(choice string) (int, error) {
	column, err := c.named(choice)
	if column != nowhere || err != nil {
		return column, err
	}
	if number, err := strconv.Atoi(strings.TrimSpace(choice)); err == nil && 1 <= number && number <= c.count {
		return number - 1, nil
	}
	return nowhere, nil
}

// one is find for a column that must exist, which messages call what.
func (c columns) one(choice, what string) (int, error) {
	column, err := c.find(choice)
	if column != nowhere || err != nil {
		return column, err
	}
	if number, err := strconv.Atoi(choice); err == nil {
		return 0, fmt.Errorf("there is no %s %d; give a number from 1 to %d", what, number, c.count)
	}
	if c.header == nil {
		return 0, fmt.Errorf("there is no header to find the %s %s in; give its number, from 1 to %d, or Options.Header yes", what, input.Quote(choice), c.count)
	}
	return 0, fmt.Errorf("there is no %s %s; give a number from 1 to %d, or one of %s", what, input.Quote(choice), c.count, quoteSome(c.header))
}

// list returns the columns that a list picks.
func (c columns) list(list ColumnList) (picked []int, err error) {
	if column, _ := c.named(string(list)); column != nowhere {
		return []int{column}, nil
	}
	for item := range strings.SplitSeq(string(list), ",") {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		first, last, err := c.span(item)
		if err != nil {
			return nil, err
		}
		for column := first; column <= last; column++ {
			picked = append(picked, column)
		}
	}
	return picked, nil
}

// span reads one column or a range. Names may hold dashes themselves, so it tries each.
func (c columns) span(item string) (first, last int, err error) {
	if first, err = c.one(item, "column"); err == nil {
		return first, first, nil
	}
	for at, letter := range item {
		if letter != '-' && letter != ':' {
			continue
		}
		first, _ = c.find(item[:at])
		if last, _ = c.find(item[at+1:]); at+1 == len(item) {
			last = c.count - 1
		}
		if first != nowhere && last >= first {
			return first, last, nil
		}
	}
	return 0, 0, err
}

// called returns what picks a column in the options.
func (c columns) called(column int) string {
	if c.header == nil || c.header[column] == "" {
		return strconv.Itoa(column + 1)
	}
	return c.header[column]
}

// describe names a column in a sentence.
func (c columns) describe(column int) string {
	if c.header == nil || c.header[column] == "" {
		return "column " + strconv.Itoa(column+1)
	}
	return "column " + input.Quote(c.header[column])
}

// argument returns a list of columns that can be pasted into a shell.
func (c columns) argument(list ...int) string {
	var items []string
	for _, column := range list {
		item := c.called(column)
		if found, _ := c.find(item); found != column || !plainArgument.MatchString(item) {
			item = strconv.Itoa(column + 1)
		}
		items = append(items, item)
	}
	return strings.Join(items, ",")
}

func quoteSome(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), maxListed)] {
		quoted = append(quoted, input.Quote(name))
	}
	if len(names) > maxListed {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// distinctNames numbers the repeats of a name as pandas does, and returns the names that were repeated.
func distinctNames(names []string) (distinct, repeated []string) {
	taken := make(map[string]bool, len(names))
	for _, name := range names {
		taken[name] = true
	}
	if len(taken) == len(names) {
		return names, nil
	}
	distinct = slices.Clone(names)
	seen := map[string]int{}
	for j, name := range names {
		if seen[name] == 0 {
			seen[name] = 1
			continue
		}
		if seen[name] == 1 {
			repeated = append(repeated, name)
		}
		for ; taken[distinct[j]]; seen[name]++ {
			distinct[j] = name + "." + strconv.Itoa(seen[name])
		}
		taken[distinct[j]] = true
	}
	return distinct, repeated
}
