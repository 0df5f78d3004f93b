package libsvm

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/sparselp/sparselp/internal/files/number"
)

// Write writes d as plain LIBSVM text, each number in the shortest form that reads back exactly.
// If d.Features is nil, the columns are numbered from 1. If d.Y is nil, the rows get no labels, and
// an empty row is written as one explicit zero, because readers skip blank lines.
func Write(w io.Writer, d *Data) error {
	if err := d.check(); err != nil {
		return fmt.Errorf("libsvm: %w", err)
	}
	out := bufio.NewWriter(w)
	var line []byte
	rows, _ := d.X.Dims()
	for i := range rows {
		line = d.appendRow(line[:0], i)
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (d *Data) check() error {
	if d == nil || d.X == nil {
		return errors.New("there is no matrix to write; set Data.X")
	}
	rows, cols := d.X.Dims()
	switch {
	case d.Y != nil && len(d.Y) != rows:
		return fmt.Errorf("%d labels for %d rows; give one for each row, or nil", len(d.Y), rows)
	case d.Features != nil && len(d.Features) != cols:
		return fmt.Errorf("%d feature indices for %d columns; give one for each column, or nil", len(d.Features), cols)
	case d.Y == nil && cols == 0 && rows > 0:
		return errors.New("rows with neither a label nor a column would be blank lines; give them labels")
	}
	for i, label := range d.Y {
		if !number.IsFinite(label) {
			return fmt.Errorf("label %d is %v; every label must be finite", i, label)
		}
	}
	for j, index := range d.Features {
		if index < 0 || j > 0 && index <= d.Features[j-1] {
			return fmt.Errorf("column %d has the feature index %d; indices must ascend and not be negative", j, index)
		}
	}
	return nil
}

func (d *Data) appendRow(line []byte, i int) []byte {
	index, value := d.X.Row(i)
	if d.Y != nil {
		line = append(appendNumber(line, d.Y[i]), ' ')
	} else if len(index) == 0 {
		index, value = []int32{0}, []float64{0}
	}
	for p, j := range index {
		line = append(strconv.AppendInt(line, d.feature(j), 10), ':')
		line = append(appendNumber(line, value[p]), ' ')
	}
	line[len(line)-1] = '\n'
	return line
}

func (d *Data) feature(column int32) int64 {
	if d.Features == nil {
		return int64(column) + 1
	}
	return d.Features[column]
}

// appendNumber spells whole numbers out, because other tools read class labels as integers.
func appendNumber(line []byte, v float64) []byte {
	if v == math.Trunc(v) && math.Abs(v) <= math.MaxInt32 {
		return strconv.AppendInt(line, int64(v), 10)
	}
	return strconv.AppendFloat(line, v, 'g', -1, 64)
}
