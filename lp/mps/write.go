package mps

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

// Write writes the model in free MPS format, one column at a time and with every number exact.
// Only a row with two finite bounds can change, in the last bit of one: MPS stores their difference.
//
// MPS has no ℓ₁ term, so a variable that has one and may take either sign is written as the
// difference of two, whose names end in "+" and "-". An upper bound below its lower bound becomes
// a row of its own. Spaces in names become "_", and a repeated name gets "~2", "~3", ….
func Write(w io.Writer, m *Model) error { return write(w, m, freeLayout) }

// WriteFixed is like [Write], in fixed columns. Names may hold spaces, and one of more than
// 8 bytes is an error. Numbers are rounded to fit 12 characters.
func WriteFixed(w io.Writer, m *Model) error { return write(w, m, fixedLayout) }

type writer struct {
	printer
	*plan
	model *Model
}

func write(to io.Writer, m *Model, l layout) error {
	if m != nil && m.Problem != nil && m.Problem.Recourse != nil {
		return errors.New("mps: the problem is only a first stage; write what its Recourse.Extensive returns")
	}
	p, err := newPlan(m, l)
	if err != nil {
		return err
	}
	w := writer{printer{buffer: bufio.NewWriterSize(to, 1<<16), layout: l}, p, m}
	w.writeHead()
	w.writeRows()
	if err := w.writeColumns(); err != nil {
		return err
	}
	w.writeSides()
	w.writeRanges()
	w.writeBounds()
	w.line("ENDATA")
	return w.buffer.Flush()
}

func (w *writer) writeHead() {
	if w.layout == fixedLayout {
		w.line("NAME          " + w.title)
	} else {
		// The word FREE keeps COIN-OR's reader from guessing at fixed columns.
		w.line("NAME " + w.title + " FREE")
	}
	if w.model.Maximize {
		w.line("OBJSENSE\n    MAX")
	}
}

func (w *writer) writeRows() {
	w.line("ROWS")
	w.names(string(freeRow), w.objective, "")
	for _, r := range w.rows {
		w.names(string(r.kind), r.name, "")
	}
}

func (w *writer) writeColumns() error {
	w.line("COLUMNS")
	column := operator.Columns(w.model.Problem.A)
	var rows []int32
	var values []float64
	for _, p := range w.parts {
		// A negative half follows the positive one, and shares its column.
		if p.sign > 0 {
			rows, values = column(p.column)
		}
		if err := w.writePart(p, rows, values); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) writePart(p part, rows []int32, values []float64) error {
	if !number.IsFinite(p.cost) {
		return notFinite(p, w.objective, p.cost)
	}
	if p.cost != 0 || len(rows) == 0 {
		w.entry("", p.name, w.objective, w.model.orient(p.cost))
	}
	for e, i := range rows {
		value := p.sign * values[e]
		if !number.IsFinite(value) {
			return notFinite(p, w.rows[i].name, value)
		}
		w.entry("", p.name, w.rows[i].name, value)
		if ceiling, crossed := w.rowCeiling[int(i)]; crossed {
			w.entry("", p.name, w.rows[ceiling].name, value)
		}
	}
	if ceiling, crossed := w.columnCeiling[p.column]; crossed {
		w.entry("", p.name, w.rows[ceiling].name, p.sign)
	}
	return w.err
}

func notFinite(p part, row string, value float64) error {
	return fmt.Errorf("mps: column %s is %v in row %s; every coefficient must be finite", input.Quote(p.name), value, input.Quote(row))
}

func (w *writer) writeSides() {
	w.line("RHS")
	if offset := w.model.Problem.Offset; offset != 0 {
		w.entry("", w.sideSet, w.objective, -w.model.orient(offset))
	}
	for _, r := range w.rows {
		if r.side != 0 {
			w.entry("", w.sideSet, r.name, r.side)
		}
	}
}

func (w *writer) writeRanges() {
	begun := false
	for _, r := range w.rows {
		if r.width == 0 {
			continue
		}
		if !begun {
			w.line("RANGES")
			begun = true
		}
		w.entry("", w.rangeSet, r.name, r.width)
	}
}

func (w *writer) writeBounds() {
	w.line("BOUNDS")
	for _, p := range w.parts {
		noLower, noUpper := math.IsInf(p.lower, 0), math.IsInf(p.upper, 0)
		switch {
		case p.lower == p.upper:
			w.entry("FX", w.boundSet, p.name, p.lower)
			continue
		case noLower && noUpper:
			w.names("FR", w.boundSet, p.name)
		case noLower:
			w.names("MI", w.boundSet, p.name)
		case p.lower != 0:
			w.entry("LO", w.boundSet, p.name, p.lower)
		}
		if !noUpper {
			w.entry("UP", w.boundSet, p.name, p.upper)
		}
	}
}
