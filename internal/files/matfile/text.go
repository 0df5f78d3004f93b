package matfile

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// characters returns the rows of a character array, without the blanks that pad them.
func (d *decoder) characters(h header) ([]string, error) {
	if len(h.shape) > 2 {
		return nil, fmt.Errorf("the character array is %v; save one with a row for each label", h.shape)
	}
	units, err := d.codeUnits()
	if err != nil {
		return nil, err
	}
	rows := h.shape[0]
	if rows > 1 && float64(len(units)) != h.shape.Size() {
		return nil, damaged("the characters do not fit the array's size")
	}
	text := make([]string, rows)
	for i := range text {
		var row []uint16
		for at := i; at < len(units); at += rows {
			if utf16.IsSurrogate(units[at]) {
				row = append(row, uint16(units[at]))
			} else {
				row = utf16.AppendRune(row, units[at])
			}
		}
		text[i] = strings.TrimRight(string(utf16.Decode(row)), " \x00")
	}
	return text, nil
}

// codeUnits reads characters as the array's size counts them: whole, or as halves of UTF-16.
func (d *decoder) codeUnits() ([]rune, error) {
	t, err := d.tag()
	if err != nil {
		return nil, err
	}
	values, err := d.values(t, math.MaxInt32)
	if t.kind == utf8Type {
		encoded := make([]byte, len(values))
		for i, value := range values {
			encoded[i] = byte(value)
		}
		return []rune(string(encoded)), err
	}
	units := make([]rune, len(values))
	for i, value := range values {
		units[i] = rune(value)
	}
	return units, err
}

var errCells = errors.New("the cell array is not a list of texts; save cell2mat(c) of numbers, or a single row or column of texts as labels")

func (d *decoder) cells(h header) (*ndarray.Array, error) {
	if !h.shape.IsVector() {
		return nil, errCells
	}
	array, held := &ndarray.Array{Shape: h.shape}, 0.0
	for range int(h.shape.Size()) {
		const overhead = 48 // A string's header, in a slice that grows.
		text, err := d.cell()
		if err == nil {
			array.Text, held = append(array.Text, text), held+float64(overhead+len(text))
			err = ndarray.CheckMemory(held)
		}
		if err != nil {
			return nil, err
		}
	}
	return array, nil
}

func (d *decoder) cell() (string, error) {
	h, err := d.header()
	switch {
	case err != nil:
		return "", err
	case h.shape.Size() == 0:
		return "", d.skipTo(h.end)
	case h.class != charClass || h.shape[0] != 1:
		return "", errCells
	}
	rows, err := d.characters(h)
	if err != nil {
		return "", err
	}
	return rows[0], d.skipTo(h.end)
}
