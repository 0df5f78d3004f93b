package table

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/sparse"
)

// Remarks are what a user should know of how a file was read.
type Remarks struct{ Notes, Warnings []string }

// Note records a choice for which the evidence was clear.
func (r *Remarks) Note(text string) { r.Notes = append(r.Notes, text) }

// Warn records a choice that may be wrong.
func (r *Remarks) Warn(text string) { r.Warnings = append(r.Warnings, text) }

// Frame is all cells of a table or an array. Numbers are in a matrix, and the few other cells beside
// it, so that a plain array costs no more than its matrix.
type Frame struct {
	Remarks
	// Name is what messages call the file.
	Name string
	// Numbers has every column, with zeros for the cells that hold no number.
	Numbers *sparse.Matrix
	// Header has a name for each column, or is nil.
	Header []string
	// HasRowNames says that the first column looks like names or dates.
	HasRowNames bool
	// RowNames are names that stand in no column.
	RowNames []string
	// Lines has the line of each row, or is nil for a file without lines.
	Lines []int

	texts map[int]*texts
	marks []marks
	// locate finds a cell of a turned frame in the file.
	locate func(row, column int) string
}

// Level is one of the distinct cells of a column.
type Level struct {
	Text string
	Kind Kind
	// Value is set if the cell is a number.
	Value float64
	// Row is the first row that holds it, and Count the number of those that do.
	Row, Count int
}

// Cells is a column as its levels, in order of appearance, and each row's place among them.
type Cells struct {
	Levels []Level
	Codes  []int32
}

// texts holds the cells of a column that were kept as text, by ascending row.
type texts struct {
	Cells
	rows  []int32
	codes map[string]int32
}

func (t *texts) add(row int, level Level) {
	code, seen := t.codes[level.Text]
	if !seen {
		code, level.Row, level.Count = int32(len(t.Levels)), row, 0
		t.codes[level.Text], t.Levels = code, append(t.Levels, level)
	}
	t.Levels[code].Count++
	t.Codes = append(t.Codes, code)
}

// AddText records a cell by its text. The rows of a column must ascend.
func (f *Frame) AddText(row, column int, cell string) {
	t := f.texts[column]
	if t == nil {
		if f.texts == nil {
			f.texts = map[int]*texts{}
		}
		t = &texts{codes: map[string]int32{}}
		f.texts[column] = t
	}
	t.rows = append(t.rows, int32(row))
	if code, seen := t.codes[cell]; seen {
		t.Levels[code].Count++
		t.Codes = append(t.Codes, code)
		return
	}
	level := Level{Text: strings.Clone(cell)}
	if value, ok := parseLocal(cell); ok {
		level.Value = value
	} else {
		level.Kind = kindOf(cell)
	}
	t.add(row, level)
}

// KeepTexts forgets the texts of a column that fail a test, once its numbers stand for them.
func (f *Frame) KeepTexts(column int, keep func(Level) bool) {
	old := f.texts[column]
	if old == nil {
		return
	}
	delete(f.texts, column)
	for at, row := range old.rows {
		if level := old.Levels[old.Codes[at]]; keep(level) {
			f.AddText(int(row), column, level.Text)
		}
	}
}

// Dims returns the number of rows and of columns.
func (f *Frame) Dims() (rows, columns int) { return f.Numbers.Dims() }

// TextColumns lists, in ascending order, the columns that hold anything but numbers.
func (f *Frame) TextColumns() []int {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f.texts)), func(column int) bool { return !f.HasText(column) })
}

// HasText reports whether a column holds anything but numbers.
func (f *Frame) HasText(column int) bool {
	t := f.texts[column]
	return t != nil && slices.ContainsFunc(t.Levels, func(l Level) bool { return l.Kind != Numeric })
}

// Count returns how many cells of a column are of a kind other than [Numeric].
func (f *Frame) Count(column int, k Kind) (n int) {
	for _, level := range f.Texts(column) {
		if level.Kind == k {
			n += level.Count
		}
	}
	return n
}

// Texts returns the levels of the cells that were kept as text.
func (f *Frame) Texts(column int) []Level {
	if t := f.texts[column]; t != nil {
		return t.Levels
	}
	return nil
}

// EachText visits the cells of a column that were kept as text, by ascending row.
func (f *Frame) EachText(column int, visit func(row int, level Level)) {
	if t := f.texts[column]; t != nil {
		for p, row := range t.rows {
			visit(int(row), t.Levels[t.Codes[p]])
		}
	}
}

// Values returns the numbers of a column, with zeros for its other cells.
func (f *Frame) Values(column int) []float64 {
	rows, _ := f.Dims()
	values := make([]float64, rows)
	for i := range values {
		values[i] = f.Numbers.At(i, column)
	}
	return values
}

// Cells returns a whole column, with its text in composed UTF-8. Numbers are as the file spelt
// them if that was kept and is asked for, and otherwise as [Spell] gives them.
func (f *Frame) Cells(column int, spelt bool) (Cells, error) {
	kept := f.texts[column]
	if kept == nil {
		kept = new(texts)
	}
	levels := slices.Clone(kept.Levels)
	for at := range levels {
		var err error
		if level := &levels[at]; level.Kind == Numeric && !spelt {
			level.Text = Spell(level.Value)
		} else if level.Text, err = cleanName(level.Text); err != nil {
			return Cells{}, f.FaultAt(level.Row, column, err)
		}
	}
	rows, _ := f.Dims()
	all, next := texts{codes: map[string]int32{}}, 0
	for i := range rows {
		if next < len(kept.rows) && int(kept.rows[next]) == i {
			all.add(i, levels[kept.Codes[next]])
			next++
			continue
		}
		value := f.Numbers.At(i, column)
		all.add(i, Level{Text: Spell(value), Value: value})
	}
	return all.Cells, nil
}

// Strings returns the text of each row.
func (c Cells) Strings() []string {
	all := make([]string, len(c.Codes))
	for i, code := range c.Codes {
		all[i] = c.Levels[code].Text
	}
	return all
}

// Spell writes a number in its one canonical way, whole numbers without an exponent.
func Spell(v float64) string {
	if v == math.Trunc(v) && math.Abs(v) < 1e18 {
		return strconv.FormatInt(int64(v), 10)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// Place says where a cell stands in the file.
func (f *Frame) Place(row, column int) string {
	switch {
	case f.locate != nil:
		return f.locate(row, column)
	case f.Lines != nil:
		return fmt.Sprintf("line %d, column %d%s", f.Lines[row], column+1, nameInBrackets(f.Header, column))
	}
	return fmt.Sprintf("row %d, column %d%s", row+1, column+1, nameInBrackets(f.Header, column))
}

// FaultAt places cause at a cell.
func (f *Frame) FaultAt(row, column int, cause error) error {
	return fmt.Errorf("%s: %s: %w", f.Name, f.Place(row, column), cause)
}
