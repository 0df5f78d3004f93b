package lp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/sparse"
)

// Builder states a problem a variable and a row at a time. The zero value is ready to use.
type Builder struct {
	problem Problem
	rows    [][]Term
}

// Variable is a variable's place in [Solution.X].
type Variable int

// Term is a multiple of a variable.
type Term struct {
	Coefficient float64
	Variable    Variable
}

// Times returns the term c·v.
func (v Variable) Times(c float64) Term { return Term{c, v} }

// Variable adds a variable with a linear cost. Either bound may be infinite.
func (b *Builder) Variable(cost, lower, upper float64) Variable {
	p := &b.problem
	p.Cost, p.L1, p.Lower, p.Upper = append(p.Cost, cost), append(p.L1, 0), append(p.Lower, lower), append(p.Upper, upper)
	return Variable(len(p.Cost) - 1)
}

// NonNegative adds a variable from zero up.
func (b *Builder) NonNegative(cost float64) Variable { return b.Variable(cost, 0, math.Inf(1)) }

// Penalised adds a free variable that costs weight times its magnitude.
func (b *Builder) Penalised(weight float64) Variable {
	v := b.Variable(0, math.Inf(-1), math.Inf(1))
	b.problem.L1[v] = weight
	return v
}

// Between adds the row lower ≤ Σ terms ≤ upper, and returns its place in [Solution.Y].
func (b *Builder) Between(lower, upper float64, terms ...Term) int {
	p := &b.problem
	p.RowLower, p.RowUpper, b.rows = append(p.RowLower, lower), append(p.RowUpper, upper), append(b.rows, slices.Clone(terms))
	return len(b.rows) - 1
}

// AtLeast adds the row Σ terms ≥ lower.
func (b *Builder) AtLeast(lower float64, terms ...Term) int {
	return b.Between(lower, math.Inf(1), terms...)
}

// AtMost adds the row Σ terms ≤ upper.
func (b *Builder) AtMost(upper float64, terms ...Term) int {
	return b.Between(math.Inf(-1), upper, terms...)
}

// Equal adds the row Σ terms = value.
func (b *Builder) Equal(value float64, terms ...Term) int { return b.Between(value, value, terms...) }

// Problem returns the problem as stated so far. Terms of one variable in one row add up.
func (b *Builder) Problem() (*Problem, error) {
	start := []int{0}
	var index []int32
	var value []float64
	for i, terms := range b.rows {
		slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Variable, b.Variable) })
		for t, term := range terms {
			if term.Variable < 0 || int(term.Variable) >= len(b.problem.Cost) {
				return nil, fmt.Errorf("lp: row %d uses variable %d, which this builder did not make", i, term.Variable)
			}
			if t == 0 || term.Variable != terms[t-1].Variable {
				index, value = append(index, int32(term.Variable)), append(value, 0)
			}
			value[len(value)-1] += term.Coefficient
		}
		start = append(start, len(index))
	}
	a, err := sparse.New(len(b.problem.Cost), start, index, value)
	if err != nil {
		return nil, err
	}
	p := b.problem
	p.A = a
	for _, values := range []*[]float64{&p.Cost, &p.L1, &p.Lower, &p.Upper, &p.RowLower, &p.RowUpper} {
		*values = slices.Clone(*values)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return &p, nil
}
