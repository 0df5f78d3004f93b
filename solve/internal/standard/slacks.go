package standard

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
)

// slack is a non-negative singleton column with a positive cost: a penalty on its row's violation.
type slack struct {
	column, row int
	entry       float64
}

// NewFolded is New with each slack turned into a bound on its row's dual, which first-order methods
// meet exactly at every step. Rows then describes the rows, and their bounds alone do not.
func NewFolded(ctx context.Context, p *lp.Problem) (*Form, error) {
	f, err := New(ctx, p)
	if err != nil {
		return nil, err
	}
	return f, f.foldSlacks()
}

func (f *Form) foldSlacks() (err error) {
	var b operator.Builder
	b.Reserve(f.Transposed.NonZeros())
	columns := f.Columns[:0]
	for j, c := range f.Columns {
		index, value := f.Transposed.Row(j)
		if len(index) == 1 && c.Lower == 0 && math.IsInf(c.Upper, 1) && c.Right > 0 {
			h, limit := &f.Rows[index[0]], c.Right/value[0]
			end := &h.Upper
			if limit < 0 {
				end = &h.Lower
			}
			if math.IsInf(*end, 0) {
				*end, f.slacks = limit, append(f.slacks, slack{j, int(index[0]), value[0]})
				continue
			}
		}
		b.AddAll(0, 1)(index, value)
		b.EndRow()
		columns = append(columns, c)
	}
	f.Columns = columns
	if len(f.slacks) > 0 {
		f.Transposed, err = b.Matrix(len(f.Rows))
		if err == nil {
			f.A = f.Transposed.Transpose()
		}
	}
	return err
}

// withSlacks puts the folded variables back, each just large enough for its row. bounds is 1 for a
// point and 0 for a ray.
func (f *Form) withSlacks(x []float64, bounds float64) []float64 {
	if len(f.slacks) == 0 || x == nil {
		return x
	}
	whole := make([]float64, 0, len(x)+len(f.slacks))
	for folded, s := range f.slacks {
		whole = append(whole, x[len(whole)-folded:s.column-folded]...)
		side := f.RowLower[s.row]
		if s.entry < 0 {
			side = f.RowUpper[s.row]
		}
		index, value := f.A.Row(s.row)
		whole = append(whole, max(0, (bounds*side-kernel.SparseDot(index, value, x))/s.entry))
	}
	return append(whole, x[len(whole)-len(f.slacks):]...)
}

// withoutSlacks is the inverse of withSlacks, in place.
func (f *Form) withoutSlacks(x []float64) []float64 {
	kept, rest := x[:0], f.slacks
	for j, v := range x {
		if len(rest) > 0 && rest[0].column == j {
			rest = rest[1:]
		} else {
			kept = append(kept, v)
		}
	}
	return kept
}
