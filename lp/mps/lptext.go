package mps

import (
	"github.com/sparselp/sparselp/internal/files/lptext"
	"github.com/sparselp/sparselp/lp"
)

// readLPText reads the file as CPLEX LP text, of which first is the first line.
func (p *parser) readLPText(first string) (*Model, error) {
	stated, err := lptext.Read(p.file, first, p.lines, p.options.Relax)
	if err != nil {
		return nil, err
	}
	m := &Model{Maximize: p.options.Sense.maximizes(stated.Maximize), Warnings: stated.Warnings}
	m.RowNames, m.ColumnNames = mapped(stated.RowNames, asUTF8), mapped(stated.ColumnNames, asUTF8)
	same := func(v float64) float64 { return v } // The copy is never nil, as Model promises.
	m.Problem = &lp.Problem{
		A: stated.A, Cost: mapped(stated.Cost, m.orient), Offset: m.orient(stated.Constant),
		Lower: mapped(stated.Lower, same), Upper: mapped(stated.Upper, same),
		RowLower: mapped(stated.RowLower, same), RowUpper: mapped(stated.RowUpper, same),
	}
	return m, nil
}

func mapped[T string | float64](values []T, change func(T) T) []T {
	changed := make([]T, len(values))
	for k, value := range values {
		changed[k] = change(value)
	}
	return changed
}
