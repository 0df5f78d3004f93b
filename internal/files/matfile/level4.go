package matfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// A level 4 file has no header of its own. Each matrix begins with five words: a type whose decimal digits give the
// machine, zero, the precision and the kind; the rows; the columns; whether it is complex; and the length of its name.
const level4HeaderSize = 20

const fullKind, textKind, sparseKind = 0, 1, 2

var precisions = []ndarray.Type{ndarray.Float64, ndarray.Float32, ndarray.Int32, ndarray.Int16, ndarray.Uint16, ndarray.Uint8}

var level4Name = regexp.MustCompile(`^[[:print:]]+\x00+$`)

// level4 is a matrix of a level 4 file.
type level4 struct {
	name      string
	shape     ndarray.Shape
	element   ndarray.Element
	kind      uint32
	isComplex bool
	// foreign is set for the numbers of VAX and Cray machines.
	foreign bool
	// content begins with the values.
	content []byte
}

func parseLevel4(content []byte) (level4, bool) {
	if len(content) < level4HeaderSize {
		return level4{}, false
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		word := func(at int) uint32 { return order.Uint32(content[4*at:]) }
		machine, precision, kind := word(0)/1000, word(0)%1000/10, word(0)%10
		if machine > 4 || precision >= uint32(len(precisions)) || kind > sparseKind || max(word(1), word(2)) > math.MaxInt32 || word(3) > 1 ||
			word(4) > uint32(min(maxName, len(content)-level4HeaderSize)) {
			continue
		}
		if name, rest := content[level4HeaderSize:][:word(4)], content[level4HeaderSize+word(4):]; level4Name.Match(name) {
			return level4{
				name: strings.TrimRight(string(name), "\x00"), shape: ndarray.Shape{int(word(1)), int(word(2))},
				element: precisions[precision].In(order), kind: kind, isComplex: word(3) == 1, foreign: machine > 1, content: rest,
			}, true
		}
	}
	return level4{}, false
}

func (l *lister) listLevel4(rest []byte) error {
	for len(rest) > 0 {
		m, ok := parseLevel4(rest)
		size := m.shape.Size() * float64(m.element.Size)
		if m.isComplex {
			size *= 2
		}
		switch {
		case !ok || size > float64(len(m.content)):
			return damaged("it ends within a variable")
		case m.foreign:
			return errors.New("this level 4 MATLAB file holds the numbers of a VAX or a Cray; load it in MATLAB and save it with -v7")
		case len(l.entries) == ndarray.MaxEntries:
			return errTooMany
		}
		shape, err := m.listedShape()
		if err != nil {
			return err
		}
		l.entries = append(l.entries, ndarray.Entry{
			Name: m.name, Shape: shape, Numeric: m.kind != textKind,
			Decode: func() (*ndarray.Array, error) { return l.decodeLevel4(m, shape) },
		})
		rest = m.content[int(size):]
	}
	return nil
}

func (m level4) at(row, column int) float64 {
	return m.element.Decode(m.content[(column*m.shape[0]+row)*m.element.Size:])
}

// listedShape finds the size of a sparse matrix, which is a table of row, column and value, in that table's last line.
func (m level4) listedShape() (ndarray.Shape, error) {
	switch {
	case m.kind == fullKind:
		return m.shape, nil
	case m.kind == textKind:
		return m.shape[:1], nil
	case m.shape[0] == 0 || m.shape[1] < 3:
		return nil, damaged("a sparse matrix has no size")
	}
	rows, columns := m.at(m.shape[0]-1, 0), m.at(m.shape[0]-1, 1)
	if slices.ContainsFunc([]float64{rows, columns}, func(n float64) bool { return n < 0 || n > math.MaxInt32 || n != math.Trunc(n) }) {
		return nil, damaged("an array has no valid size")
	}
	return ndarray.Shape{int(rows), int(columns)}, nil
}

func (l *lister) decodeLevel4(m level4, shape ndarray.Shape) (*ndarray.Array, error) {
	switch {
	case m.isComplex && m.kind != fullKind, m.kind == sparseKind && m.shape[1] > 3:
		return nil, errComplex
	case shape.Size() == 0:
		return nil, shape.Check()
	case m.shape.Size() == 0:
		return nil, m.shape.Check()
	case m.kind == fullKind:
		content := ndarray.Cancellable(l.ctx, bytes.NewReader(m.content))
		array, err := ndarray.ReadDense(content, m.element, shape, ndarray.ColumnMajor)
		if err != nil || !m.isComplex {
			return array, err
		}
		imaginary, err := ndarray.ReadDense(content, m.element, shape, ndarray.ColumnMajor)
		return array.WithImaginary(imaginary, errComplex), err
	case m.kind == textKind:
		return &ndarray.Array{Shape: shape, Text: m.texts()}, nil
	}
	count := m.shape[0] - 1
	rows, columns, values := make([]float64, count), make([]float64, count), make([]float64, count)
	for p := range count {
		rows[p], columns[p], values[p] = m.at(p, 0)-1, m.at(p, 1)-1, m.at(p, 2)
	}
	return ndarray.FromEntries(shape, rows, columns, values)
}

func (m level4) texts() []string {
	texts, row := make([]string, m.shape[0]), make([]rune, m.shape[1])
	for i := range texts {
		for j := range row {
			row[j] = rune(m.at(i, j))
		}
		texts[i] = strings.TrimRight(string(row), " \x00")
	}
	return texts
}
