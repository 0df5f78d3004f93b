package datasets

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/sparselp/sparselp/internal/files/table"
)

// LoadGroups reads an id for each row of the data's file, as a number or as text, from a path or "-". It returns
// them as [Dataset.Groups] would. Of the options, only Stdin and Threads apply.
func LoadGroups(ctx context.Context, source string, data *Dataset, options Options) ([]int, error) {
	// The file is tried in several ways, and a pipe can be read only once.
	raw, err := readWhole(source, options.Stdin)
	if err != nil {
		return nil, err
	}
	rows, _ := data.Matrix().Dims()
	for _, header := range []Header{AutoHeader, WithoutHeader} {
		numbers, err := LoadVector(ctx, "-", Options{Header: header, Threads: options.Threads, Stdin: bytes.NewReader(raw)})
		if err != nil || slices.ContainsFunc(numbers, func(v float64) bool { return math.Abs(v) >= table.ExactIntegers }) {
			break
		}
		if header == AutoHeader && len(numbers) == data.Input.Rows-1 && len(numbers) != rows {
			continue // A first 0 may have been taken for the header that pandas writes.
		}
		if numbers = data.Input.KeepRows(numbers); len(numbers) == rows {
			return ranks(numbers), nil
		}
	}
	c, err := reader{options: Options{Labels: Unlabelled, Header: WithoutHeader, Threads: options.Threads}, ofLabels: true}.read(ctx, bytes.NewReader(raw), sourceName(source))
	if err != nil {
		return nil, err
	}
	return c.groupsOf(data)
}

func readWhole(source string, stdin io.Reader) ([]byte, error) {
	if source != "-" {
		raw, err := os.ReadFile(source)
		if err != nil {
			return nil, fmt.Errorf("%w; give a readable file of ids", err)
		}
		return raw, nil
	}
	if stdin == nil {
		stdin = os.Stdin
	}
	return io.ReadAll(stdin)
}

// groupsOf takes the content for a list of ids: one row, one column, or a column beside the names of the rows.
func (c *content) groupsOf(data *Dataset) (_ []int, err error) {
	rows, width := c.Dims()
	switch {
	case rows == 1 && width > 1 && c.indexed == nil:
		all := make([]int, width)
		for column := range all {
			all[column] = column
		}
		if c.Frame, err = c.Turn(all, nil); err != nil {
			return nil, err
		}
		width = 1
	case width < 1 || width > 2 || c.indexed != nil:
		return nil, fmt.Errorf("%s: there are %d rows of %d columns and not a list of ids; give one id per line", c.Name, rows, width)
	}
	ids := labelSource{Frame: c.Frame, column: width - 1}
	if width == 2 {
		if ids.column, err = c.columnOfIDs(); err != nil {
			return nil, err
		}
	}
	order, err := ids.rowsFor(data)
	if err != nil {
		return nil, err
	}
	cells, err := c.Cells(ids.column, true)
	if err != nil {
		return nil, err
	}
	cells = pick(cells, order)
	for _, level := range cells.Levels {
		if level.Kind == table.Missing {
			return nil, c.FaultAt(level.Row, ids.column, fmt.Errorf("the id is missing (%q); give the row one, of its own if it shares a group with no other", level.Text))
		}
	}
	return ranks(numberGroups(cells)), nil
}

// columnOfIDs chooses between two columns: the second beside names, which are distinct, or else the one headed like ids.
func (c *content) columnOfIDs() (int, error) {
	cells, err := c.Cells(0, true)
	if err != nil || len(cells.Levels) == len(cells.Codes) {
		return 1, err
	}
	switch header := firstRow(c.Frame); {
	case groupName.MatchString(header[0]) == groupName.MatchString(header[1]):
		return 0, fmt.Errorf("%s: there are two columns, and nothing says which has the ids; give one id per line", c.Name)
	case groupName.MatchString(header[0]):
		return 0, nil
	}
	return 1, nil
}

// rowsFor returns the row of a list of ids for each sample: by name where both sides have names, or else in order.
func (s *labelSource) rowsFor(data *Dataset) (order []int, err error) {
	if s.column > 0 && data.Input.RowNames != "" {
		if order, err = s.join(data.RowNames); order != nil || err != nil {
			return order, err
		}
	}
	rows, _ := s.Dims()
	first, skipped := firstRow(s.Frame)[s.column], 0
	lone := first != "" && s.Texts(s.column)[0].Count == 1
	spare := rows == data.Input.Rows+1 && (lone || first == "" && s.Numbers.At(0, s.column) == 0)
	if s.Lines != nil && (spare || lone && (table.IsCornerName(first) || groupName.MatchString(first))) {
		skipped = 1
	}
	if rows-skipped != data.Input.Rows {
		return nil, fmt.Errorf("%s: there are %d ids for %d rows; give one for each", s.Name, rows-skipped, data.Input.Rows)
	}
	for row := skipped; row < rows; row++ {
		order = append(order, row)
	}
	return without(order, data.Input.DroppedRows), nil
}
