package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/csvout"
)

// Input is the part of a summary that says how the data was read.
type Input struct {
	Format string `json:"format"`
	// Rows counts the samples that were used, and Columns all columns of the file.
	Rows        int      `json:"rows"`
	Columns     int      `json:"columns"`
	Features    int      `json:"features"`
	Header      bool     `json:"header"`
	Label       *string  `json:"label"`
	RowNames    *string  `json:"row_names"`
	Dropped     []string `json:"dropped"`
	Encoded     []string `json:"encoded"`
	Dates       []string `json:"dates,omitempty"`
	Groups      string   `json:"groups,omitempty"`
	Time        string   `json:"time,omitempty"`
	DroppedRows int      `json:"dropped_rows,omitempty"`
	Filled      int      `json:"filled,omitempty"`
	Transposed  bool     `json:"transposed,omitempty"`
	Array       string   `json:"array,omitempty"`
	// Shape is the height and width of a cube.
	Shape []int `json:"shape,omitempty"`

	format datasets.Format
}

func describeInput(data *datasets.Dataset) *Input {
	read := &data.Input
	in := &Input{
		Format: data.Format.String(), Columns: read.Columns, Header: read.Header, format: data.Format,
		Dropped: append([]string{}, read.Dropped...), Encoded: append([]string{}, read.Encoded...),
		Dates: read.Dates, Groups: read.Groups, Time: read.Time,
		DroppedRows: len(read.DroppedRows), Filled: read.Filled, Transposed: read.Transposed, Array: read.Array,
	}
	in.Rows, in.Features = data.Matrix().Dims()
	if read.Label != "" {
		in.Label = new(read.Label)
	}
	if read.RowNames != "" {
		in.RowNames = new(read.RowNames)
	}
	if data.Height > 0 {
		in.Shape = []int{data.Height, data.Width}
	}
	return in
}

// Lines has one line, or none for LIBSVM text as it stands, which can be read in only one way.
func (in *Input) Lines() []Line {
	if in == nil || in.format == datasets.LIBSVM && in.Label == nil && len(in.Dropped) == 0 {
		return nil
	}
	size := fmt.Sprintf("%s, %d rows, %d columns", in.Format, in.Rows, in.Columns)
	if in.format == datasets.Table && in.Header {
		size += ", header"
	} else if in.format == datasets.Table {
		size += ", no header"
	}
	parts := []string{size}
	add := func(holds bool, text string) {
		if holds {
			parts = append(parts, text)
		}
	}
	add(in.Array != "", "array "+listColumns([]string{in.Array}))
	add(in.Transposed, "transposed")
	if in.Shape != nil {
		parts = append(parts, fmt.Sprintf("%d × %d pixels", in.Shape[0], in.Shape[1]))
	}
	if in.Label != nil {
		parts = append(parts, "label "+listColumns([]string{*in.Label}))
	}
	if in.RowNames != nil {
		parts = append(parts, "row names "+listColumns([]string{*in.RowNames}))
	}
	add(len(in.Dropped) > 0, "dropped "+listColumns(in.Dropped))
	add(len(in.Encoded) > 0, "encoded "+listColumns(in.Encoded))
	add(len(in.Dates) > 0, "dates "+listColumns(in.Dates))
	add(in.Groups != "", "groups "+listColumns([]string{in.Groups}))
	add(in.Time != "", "time "+listColumns([]string{in.Time}))
	add(in.DroppedRows > 0, "rows left out: "+strconv.Itoa(in.DroppedRows))
	add(in.Filled > 0, "cells filled in: "+strconv.Itoa(in.Filled))
	return []Line{{"input", strings.Join(parts, "; ")}}
}

func listColumns(names []string) string {
	const most = 6
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		if _, err := strconv.Atoi(name); err == nil {
			name = "column " + name
		}
		shown = append(shown, csvout.OneLine(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(names)-most)
	}
	return strings.Join(shown, ", ")
}
