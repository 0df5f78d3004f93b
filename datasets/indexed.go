package datasets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// asIndexed returns LIBSVM text, whose columns need no roles.
func (c *content) asIndexed(options Options) (*Dataset, error) {
	if options.Labels == Labelled && c.indexed.Y == nil {
		return nil, fmt.Errorf("%s: the rows have no labels; begin each line with its label, as in \"1 3:0.5\", or give Options.LabelSource", c.Name)
	}
	data := &Dataset{X: c.Numbers, Features: c.indexed.Features, Format: LIBSVM, Input: Input{Dropped: c.setAside}}
	data.Input.Rows, data.Input.Columns = c.Dims()
	data.Input.Columns += len(c.setAside)
	if options.Labels != Unlabelled {
		data.Y = c.indexed.Y
	}
	return data, nil
}

// dropIndices applies Options.Drop to LIBSVM text, where it lists indices, and returns the options that remain.
func (c *content) dropIndices(options Options) (Options, error) {
	if options.Categorical != "" || options.RowNames != "" {
		return options, fmt.Errorf("%s: LIBSVM text has neither categories nor row names; leave out Options.Categorical and Options.RowNames", c.Name)
	}
	if options.Groups != "" || options.Time != "" || options.Dates != "" {
		return options, fmt.Errorf("%s: LIBSVM text has no columns of groups, times or dates; give Options.Groups a file of ids, or Options.Time rows", c.Name)
	}
	if options.Drop == "" {
		return options, nil
	}
	features := c.indexed.Features
	target := make([]int32, len(features))
	picked, err := pickIndices(features, options.Drop)
	if err != nil {
		return options, fmt.Errorf("%s: %w", c.Name, err)
	}
	for _, j := range picked {
		target[j] = nowhere
	}
	c.indexed.Features = nil
	for j, index := range features {
		if target[j] == nowhere {
			c.setAside = append(c.setAside, strconv.FormatInt(index, 10))
			continue
		}
		target[j], c.indexed.Features = int32(len(c.indexed.Features)), append(c.indexed.Features, index)
	}
	c.Numbers, err = rearrange(c.Numbers, target, len(c.indexed.Features), nil, nil)
	options.Drop = ""
	return options, err
}

// pickIndices returns the places of the features that a list of indices and ranges names.
func pickIndices(features []int64, list ColumnList) (picked []int, err error) {
	for item := range strings.SplitSeq(string(list), ",") {
		first, last, isRange := strings.Cut(strings.TrimSpace(item), "-")
		if !isRange {
			last = first
		}
		from, errFrom := strconv.ParseInt(first, 10, 64)
		to, errTo := strconv.ParseInt(last, 10, 64)
		if errFrom != nil || errTo != nil || to < from {
			return nil, fmt.Errorf("LIBSVM text has no column %q; give its indices, such as 1-100,250", item)
		}
		for j, _ := slices.BinarySearch(features, from); j < len(features) && features[j] <= to; j++ {
			picked = append(picked, j)
		}
	}
	return picked, nil
}
