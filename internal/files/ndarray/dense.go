package ndarray

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/sparse"
)

// batchBytes is how much is read at a time.
const batchBytes = 64 << 10

// The bytes that a kept value and a row take at the peak, with the copy that assembles them.
const bytesPerValue, bytesPerRow = 30, 32

// Order lists the axes of height × width × bands from the slowest in the file to the fastest.
type Order [3]int

// The orders of C, of Fortran and MATLAB, and the two others of imaging.
var (
	RowMajor    = Order{0, 1, 2}
	ColumnMajor = Order{2, 1, 0}
	ByBand      = Order{2, 0, 1}
	ByLine      = Order{0, 2, 1}
)

// ReadDense reads the values of an array, and no byte more. Its memory follows the non-zeros that
// arrive, never the shape that a file announces.
func ReadDense(r io.Reader, element Element, shape Shape, order Order) (*Array, error) {
	if err := shape.Check(); err != nil {
		return nil, err
	}
	if len(shape) < 3 && order == ColumnMajor {
		order = ByLine // The same order, in runs along the columns and not along the padded axis.
	}
	d := dense{element: element, cube: shape.cube(), order: order}
	d.runLength = d.cube[order[2]]
	if err := Batches(r, element.Size, shape, d.add); err != nil {
		return nil, err
	}
	matrix, err := d.runs.Matrix(d.runLength)
	if err == nil && order != RowMajor {
		matrix, err = d.byRows(matrix)
	}
	if err != nil {
		return nil, err
	}
	sortCells(d.missing)
	return &Array{Shape: shape, numbers: matrix, missing: d.missing}, nil
}

func sortCells(cells []Cell) {
	slices.SortFunc(cells, func(a, b Cell) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) })
}

// dense collects the values as the file orders them, in runs along its fastest axis.
type dense struct {
	element        Element
	cube           Shape
	order          Order
	runs           rowwise.Builder
	runLength      int
	run, withinRun int
	kept           int64
	missing        []Cell
}

func (d *dense) add(batch []byte) error {
	for ; len(batch) > 0; batch = batch[d.element.Size:] {
		switch value := d.element.Decode(batch); {
		case value == 0:
		case number.IsFinite(value):
			d.runs.Add(d.withinRun, value)
			d.kept++
		case math.IsNaN(value):
			d.missing = append(d.missing, d.cell(d.run, d.withinRun))
			d.kept++
		default:
			return notFinite(d.cell(d.run, d.withinRun), value)
		}
		if d.withinRun++; d.withinRun == d.runLength {
			d.runs.EndRow()
			d.run, d.withinRun = d.run+1, 0
		}
	}
	return CheckMemory(bytesPerValue*float64(d.kept) + bytesPerRow*float64(d.run))
}

func (d *dense) cell(run, withinRun int) Cell {
	var at [3]int
	middle := d.cube[d.order[1]]
	at[d.order[0]], at[d.order[1]], at[d.order[2]] = run/middle, run%middle, withinRun
	return Cell{at[0]*d.cube[1] + at[1], at[2]}
}

// byRows is a counting sort. In any order of the axes, the values of one row arrive by ascending column.
func (d *dense) byRows(runs *sparse.Matrix) (*sparse.Matrix, error) {
	rows := d.cube[0] * d.cube[1]
	if err := CheckMemory(bytesPerRow * float64(rows)); err != nil {
		return nil, err
	}
	start := make([]int, rows+1)
	rowStep := d.cell(0, 1).Row
	for run := range d.run {
		within, _ := runs.Row(run)
		first := d.cell(run, 0)
		for _, k := range within {
			start[first.Row+int(k)*rowStep+1]++
		}
	}
	for i := range rows {
		start[i+1] += start[i]
	}
	next := slices.Clone(start)
	index, value := make([]int32, runs.NonZeros()), make([]float64, runs.NonZeros())
	for run := range d.run {
		within, values := runs.Row(run)
		first := d.cell(run, 0)
		for p, k := range within {
			at := &next[first.Row+int(k)*rowStep]
			index[*at], value[*at] = int32(first.Column), values[p]
			*at++
		}
	}
	return sparse.New(d.cube[2], start, index, value)
}

// ReadValues reads a list of numbers as they stand, zeros included.
func ReadValues(r io.Reader, element Element, count int) ([]float64, error) {
	var values []float64
	err := Batches(r, element.Size, Shape{count}, func(batch []byte) error {
		for ; len(batch) > 0; batch = batch[element.Size:] {
			values = append(values, element.Decode(batch))
		}
		return CheckMemory(2 * bytesPerValue * float64(len(values)))
	})
	return values, err
}

// Batches hands the bytes of an array to use, in whole values of the given size.
func Batches(r io.Reader, size int, shape Shape, use func([]byte) error) error {
	total := int64(shape.Size())
	batchSize := min(total, int64(max(batchBytes/size, 1)))
	buffer := make([]byte, int(batchSize)*size)
	for done := int64(0); done < total; done += batchSize {
		batch := buffer[:int(min(batchSize, total-done))*size]
		n, err := input.Fill(r, batch)
		if err != nil && !input.IsEnd(err) {
			return err
		}
		if n < len(batch) {
			return fmt.Errorf("the file is cut short: it holds %d of the %v values that its header announces; copy or save it again",
				done+int64(n/size), shape)
		}
		if err := use(batch); err != nil {
			return err
		}
	}
	return nil
}

// CheckMemory refuses an array that has grown to more bytes than can be had.
func CheckMemory(bytes float64) error {
	return memory.Check(bytes, "the part read so far", "use fewer rows, or allow more memory")
}
