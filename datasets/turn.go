package datasets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/table"
	"github.com/sparselp/sparselp/sparse"
)

// turn transposes the content, and returns the options that remain to be applied.
func (c *content) turn(options Options) (_ Options, err error) {
	if c.height > 0 {
		return options, c.moveBandsLast()
	}
	if c.indexed != nil {
		spanned := Dataset{X: c.Numbers, Features: c.indexed.Features}
		if c.Numbers, err = spanned.Spanned(0); err != nil {
			return options, fmt.Errorf("%s: %w", c.Name, err)
		}
		c.indexed, c.format = nil, Table
	}
	names, left, err := c.columnsOutsideSamples(&options)
	if err != nil {
		return options, fmt.Errorf("%s: %w", c.Name, err)
	}
	header := c.RowNames
	if names != nowhere {
		cells, err := c.Cells(names, true)
		if err != nil {
			return options, err
		}
		header = cells.Strings()
	}
	_, width := c.Dims()
	var kept []int
	for column := range width {
		switch {
		case column == names:
		case left[column]:
			c.setAside = append(c.setAside, columns{width, c.Header}.called(column))
		default:
			kept = append(kept, column)
		}
	}
	if len(kept) == 0 {
		return options, fmt.Errorf("%s: no column of numbers is left to be a sample; leave out Options.Orientation", c.Name)
	}
	if err := c.CheckCommas(func(column int) bool { return column != names && !left[column] }); err != nil {
		return options, err
	}
	if c.Frame, err = c.Turn(kept, header); err != nil {
		return options, err
	}
	c.turned, c.nominal, c.voidColumns, c.voidRows = true, nil, c.voidRows, nil
	if c.format == TenX && options.Labels == Unlabelled && options.Encoding == nil {
		c.dropUnexpressed()
	}
	return options, nil
}

// moveBandsLast reads a cube again as bands × height × width.
func (c *content) moveBandsLast() (err error) {
	if c.format == ENVI {
		return fmt.Errorf("%s: the ENVI header says how the bands lie; leave out Options.Orientation", c.Name)
	}
	bands, height := c.height, c.width
	_, width := c.Dims()
	if height*width >= math.MaxInt32 {
		return fmt.Errorf("%s: a picture of %d × %d pixels is too large; leave out Options.Orientation, or split it", c.Name, height, width)
	}
	// The rows of one band follow each other, so joining them gives a row per band.
	start, index, value := c.Numbers.Raw()
	bandStart, pixels := make([]int, bands+1), make([]int32, len(index))
	for row := range bands * height {
		for p := start[row]; p < start[row+1]; p++ {
			pixels[p] = int32(row%height*width) + index[p]
		}
		bandStart[row/height+1] = start[row+1]
	}
	byBand, err := sparse.New(height*width, bandStart, pixels, value)
	if err != nil {
		return err
	}
	var gaps []ndarray.Cell
	for _, column := range c.TextColumns() {
		c.EachText(column, func(row int, _ table.Level) {
			gaps = append(gaps, ndarray.Cell{Row: row%height*width + column, Column: row / height})
		})
	}
	slices.SortFunc(gaps, func(a, b ndarray.Cell) int { return a.Row - b.Row })
	c.Frame = &table.Frame{Remarks: c.Remarks, Name: c.Name, Numbers: byBand.Transpose()}
	for _, gap := range gaps {
		c.AddText(gap.Row, gap.Column, "NaN")
	}
	c.height, c.width, c.turned = height, width, true
	return nil
}

// columnsOutsideSamples finds the column that names the features, and those that only describe them.
// It takes what it has used out of the options.
func (c *content) columnsOutsideSamples(options *Options) (names int, left map[int]bool, err error) {
	rows, width := c.Dims()
	file := columns{width, c.Header}
	names, left = nowhere, map[int]bool{}
	switch {
	case options.RowNames != "":
		if names, err = file.one(options.RowNames, "column"); err != nil {
			return 0, nil, err
		}
	case options.NoRowNames:
	case c.HasRowNames, c.Header != nil && c.RowNames == nil && (namesRows(c.Header[0]) || axisName.MatchString(c.Header[0])):
		names = 0
	}
	options.RowNames = ""
	for _, column := range c.voidColumns {
		left[column] = true
	}
	if names != nowhere && c.HasRowNames {
		left[0] = true
	}
	wordy := slices.DeleteFunc(c.TextColumns(), func(column int) bool {
		return c.Count(column, table.Word) == 0 || c.Count(column, table.Word)+c.Count(column, table.Missing) < rows
	})
	for _, column := range wordy {
		left[column] = left[column] || len(wordy) < width
	}
	var rest []string
	for item := range strings.SplitSeq(string(options.Drop), ",") {
		if column, _ := file.named(item); column != nowhere {
			left[column] = true
		} else {
			rest = append(rest, item)
		}
	}
	options.Drop = ColumnList(strings.Join(rest, ","))
	return names, left, nil
}
