package datasets

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// origins returns the file's columns, and the one that each feature came from.
func (d *Dataset) origins() (all columns, origin []int) {
	if e := d.Encoding; e != nil {
		if origin = e.origins(); len(origin) == len(d.Features) {
			return columns{e.Width, e.Header}, origin
		}
	}
	all, origin = columns{len(d.Features), d.FeatureNames}, make([]int, len(d.Features))
	for j := range origin {
		if origin[j] = j; d.Format == LIBSVM {
			origin[j] = int(d.Features[j] - min(1, d.Features[0]))
			all.count = origin[j] + 1
		}
	}
	return all, origin
}

// Pick returns the features, by their place in X, of some numeric columns. Those count as for [Options.Drop].
func (d *Dataset) Pick(list ColumnList) (features []int, err error) {
	if list == "" {
		return nil, nil
	}
	if d.Format == LIBSVM {
		if features, err = pickIndices(d.Features, list); err == nil && features == nil {
			err = fmt.Errorf("no sample has a feature %s; check the indices", input.Quote(string(list)))
		}
		return features, err
	}
	all, origin := d.origins()
	picked, err := all.list(list)
	for _, column := range picked {
		j, found := slices.BinarySearch(origin, column)
		if !found {
			return nil, fmt.Errorf("%s is no feature; leave it out", all.describe(column))
		}
		if d.Encoding != nil && d.Encoding.roles()[column] == category {
			return nil, fmt.Errorf("%s is a category, whose values have no order; code them as numbers, or leave it out", all.describe(column))
		}
		features = append(features, j)
	}
	return features, err
}

// GroupFeatures returns the features, by their place in X, that share a name. There is a name for each column that gave
// features, for each column of the file, or for each feature. With none, each column is a group, with all its indicators.
func (d *Dataset) GroupFeatures(names []string) (groups [][]int, err error) {
	all, origin := d.origins()
	used := slices.Compact(slices.Clone(origin))
	var name func(j int) string
	switch {
	case names == nil:
		name = func(j int) string { return strconv.Itoa(origin[j]) }
	case len(names) == all.count, d.Format == LIBSVM && len(names) > all.count:
		name = func(j int) string { return names[origin[j]] }
	case len(names) == len(used):
		name = func(j int) string { at, _ := slices.BinarySearch(used, origin[j]); return names[at] }
	case len(names) == len(origin):
		name = func(j int) string { return names[j] }
	case d.Format == LIBSVM:
		return nil, fmt.Errorf("there are %d names of groups for %d indices; give one for each", len(names), all.count)
	default:
		return nil, fmt.Errorf("there are %d names of groups for %d columns of features; give one for each", len(names), len(used))
	}
	places := map[string]int{}
	for j := range origin {
		at, seen := places[name(j)]
		if !seen {
			at, places[name(j)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], j)
	}
	return groups, nil
}

// LoadFeatureGroups reads the names for [Dataset.GroupFeatures], from a path or "-": one on each line, all on one line,
// or each beside the name of its column. Of the options, only Stdin applies.
func LoadFeatureGroups(ctx context.Context, source string, data *Dataset, options Options) ([]string, error) {
	raw, err := readWhole(source, options.Stdin)
	if err != nil {
		return nil, err
	}
	c, err := reader{options: Options{Labels: Unlabelled, Header: WithoutHeader}, ofLabels: true}.read(ctx, bytes.NewReader(raw), sourceName(source))
	if err != nil {
		return nil, err
	}
	rows, width := c.Dims()
	if c.indexed != nil || rows > 1 && width > 2 {
		return nil, fmt.Errorf("%s: there are %d rows of %d columns and not a list of groups; give one name per line", c.Name, rows, width)
	}
	texts := make([][]string, width)
	for column := range texts {
		cells, err := c.Cells(column, true)
		if err != nil {
			return nil, err
		}
		if a, b, found := nearlyAlike(cells.Levels); found && column == width-1 {
			return nil, c.FaultAt(b.Row, column, fmt.Errorf("the group %q is nearly %q; spell them alike if they are one group, or rename one", b.Text, a.Text))
		}
		for row, code := range cells.Codes {
			if texts[column] = append(texts[column], cells.Levels[code].Text); cells.Levels[code].Text == "" && column == width-1 {
				return nil, c.FaultAt(row, column, errors.New("the group is missing; give the column one, of its own if it shares none"))
			}
		}
	}
	if rows > 1 && width == 2 {
		names, err := data.namesByColumn(texts[0], texts[1])
		if err == nil {
			return names, nil
		}
		if names, errSwapped := data.namesByColumn(texts[1], texts[0]); errSwapped == nil {
			return names, nil
		}
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	names := slices.Concat(texts...)
	if len(names) > 1 && slices.Contains([]string{"group", "groups"}, strings.ToLower(names[0])) && !slices.Contains(names[1:], names[0]) {
		names = names[1:]
	}
	return names, nil
}

// namesByColumn lists the groups of all columns of the file. One that is not listed is a group of its own.
func (d *Dataset) namesByColumn(listed, groups []string) ([]string, error) {
	all, _ := d.origins()
	names := make([]string, all.count)
	for column := range names {
		names[column] = "\n" + strconv.Itoa(column)
	}
	for at, choice := range listed {
		// The first line may be a header.
		if column, err := all.one(choice, "column"); err == nil {
			names[column] = groups[at]
		} else if at > 0 {
			return nil, err
		}
	}
	return names, nil
}
