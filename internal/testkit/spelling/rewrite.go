package spelling

import (
	"math"
	"math/rand/v2"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
)

// Scramble returns a problem with its rows and columns shuffled, and each scaled by a factor of either sign within so many
// decades of one. Its optimum is the same.
func Scramble(p *lp.Problem, random *rand.Rand, decades float64) (*lp.Problem, error) {
	rows, cols := p.A.Dims()
	factor := func() float64 { return math.Pow(10, decades*(2*random.Float64()-1)) * float64(2*random.IntN(2)-1) }
	var b lp.Builder
	terms, column := make([][]lp.Term, rows), operator.Columns(p.A)
	var penalties []float64
	for _, j := range random.Perm(cols) {
		unit := factor()
		cost, penalty := p.Costs(j)
		lower, upper := p.Bounds(j)
		v := b.Variable(cost*unit, min(lower/unit, upper/unit), max(lower/unit, upper/unit))
		index, value := column(j)
		for e, i := range index {
			terms[i] = append(terms[i], v.Times(value[e]*unit))
		}
		penalties = append(penalties, penalty*math.Abs(unit))
	}
	for _, i := range random.Perm(rows) {
		scale := factor()
		lower, upper := p.RowBounds(i)
		b.Between(min(lower*scale, upper*scale), max(lower*scale, upper*scale), Affine{Terms: terms[i]}.Times(scale).Terms...)
	}
	scrambled, err := b.Problem()
	if err == nil {
		scrambled.Offset, scrambled.L1 = p.Offset, penalties
	}
	return scrambled, err
}

// Dual returns the textbook dual of a problem with no ℓ₁ term, as a minimum. Its optimum is minus the problem's.
func Dual(p *lp.Problem) (*lp.Problem, error) {
	rows, cols := p.A.Dims()
	var b lp.Builder
	// multipliers adds those of a range, and returns their sum.
	multipliers := func(lower, upper float64) (sum Affine) {
		switch {
		case lower == upper:
			return of(b.Variable(-lower, -inf, inf))
		case lower > -inf:
			sum = of(b.Variable(-lower, 0, inf))
		}
		if upper < inf {
			sum = Sum(sum, of(b.Variable(-upper, -inf, 0)))
		}
		return sum
	}
	duals, column := each(rows, func(i int) Affine { return multipliers(p.RowBounds(i)) }), operator.Columns(p.A)
	for j := range cols {
		row := multipliers(p.Bounds(j))
		index, value := column(j)
		for e, i := range index {
			row.Terms = append(row.Terms, duals[i].Times(value[e]).Terms...)
		}
		cost, _ := p.Costs(j)
		b.Equal(cost, row.Terms...)
	}
	dual, err := b.Problem()
	if err == nil {
		dual.Offset = -p.Offset
	}
	return dual, err
}
