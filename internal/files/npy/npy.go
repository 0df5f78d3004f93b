package npy

import (
	"fmt"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/sparse"
)

// batchSize is how many values are read at a time.
const batchSize = 8 << 10

// Read returns the array in s, which must begin with [Magic]. A vector becomes one column.
func Read(s *input.Stream) (*sparse.Matrix, error) {
	h, err := readHeader(s)
	if err != nil {
		return nil, err
	}
	a := array{header: h, stream: s, runLength: h.cols}
	if h.byColumns {
		a.runLength = h.rows
	}
	if err := a.readValues(); err != nil {
		return nil, err
	}
	if err := expectEnd(s); err != nil {
		return nil, err
	}
	matrix, err := a.runs.Matrix(a.runLength)
	if err != nil || !h.byColumns {
		return matrix, err
	}
	return matrix.Transpose(), nil
}

// array collects the values as the file orders them, in runs that are rows or columns.
type array struct {
	header
	stream         *input.Stream
	runs           rowwise.Builder
	runLength      int
	run, withinRun int
}

func (a *array) readValues() error {
	size := int64(a.element.size)
	total := int64(a.rows) * int64(a.cols)
	buffer := make([]byte, batchSize*size)
	for done := int64(0); done < total; done += batchSize {
		batch := buffer[:min(batchSize, total-done)*size]
		n, err := input.Fill(a.stream, batch)
		if err != nil && !input.IsEnd(err) {
			return err
		}
		if n < len(batch) {
			return fmt.Errorf("%s: the file is cut short: it holds %d of the %d × %d values that its header announces; copy or save it again",
				a.stream.Name(), done+int64(n)/size, a.rows, a.cols)
		}
		if err := a.add(batch); err != nil {
			return err
		}
	}
	return nil
}

func (a *array) add(batch []byte) error {
	for ; len(batch) > 0; batch = batch[a.element.size:] {
		value := a.element.decode(batch)
		if !number.IsFinite(value) {
			return a.notFinite(value)
		}
		a.runs.Add(a.withinRun, value)
		if a.withinRun++; a.withinRun == a.runLength {
			a.runs.EndRow()
			a.run, a.withinRun = a.run+1, 0
		}
	}
	return nil
}

func (a *array) notFinite(value float64) error {
	row, column := a.run, a.withinRun
	if a.byColumns {
		row, column = column, row
	}
	return fmt.Errorf("%s: row %d, column %d (counted from 1) is %v; fill in a finite number, or remove the row",
		a.stream.Name(), row+1, column+1, value)
}

// expectEnd also makes a decompressor verify its checksum.
func expectEnd(s *input.Stream) error {
	n, err := input.Fill(s, make([]byte, 1))
	switch {
	case n > 0:
		return fmt.Errorf("%s: more data follows the array; save exactly one array in the file", s.Name())
	case !input.IsEnd(err):
		return err
	}
	return nil
}
