package lp

import (
	"errors"
	"fmt"
	"math"
)

// Operator is a matrix known by its two products. A *sparse.Matrix is one.
type Operator interface {
	Dims() (rows, cols int)
	// Mul sets dst to A·x.
	Mul(dst, x []float64)
	// MulT sets dst to Aᵀ·y.
	MulT(dst, y []float64)
}

// Certifier turns any iterate into a proof. A problem that has one is called optimal only on
// the gap between the two values that it returns.
type Certifier interface {
	// Primal moves x to a feasible point and returns the objective there, or +Inf if it finds none.
	Primal(x []float64) float64
	// Dual returns the lower bound that a dual feasible point made from y proves, or −Inf. It may
	// move y to that point.
	Dual(y []float64) float64
}

// Problem is a linear program with a native ℓ₁ term. A nil Cost or L1 is all zero, and a nil
// bound is infinite: variables are free unless Lower says otherwise.
type Problem struct {
	A      Operator
	Cost   []float64
	L1     []float64
	Offset float64

	Lower, Upper       []float64
	RowLower, RowUpper []float64

	// Certifier is optional. It vouches for the problem that it came with, so set it to nil after
	// changing any other field. One from package formulate notices a change, and is then ignored.
	Certifier Certifier
	// Polish asks that nearly optimal points be refitted on their support, so that with any method
	// the zeros are exact and the binding rows hold to rounding. It suits problems with few non-zeros,
	// and has an effect only if no variable has a bound other than a lower one of zero.
	Polish bool
	// Recourse, if set, is a second stage that the fields above leave out. Like a certifier, it
	// belongs to the problem that it came with.
	Recourse Recourse
}

// Bounds returns the range of variable j.
func (p *Problem) Bounds(j int) (lower, upper float64) {
	return entry(p.Lower, j, math.Inf(-1)), entry(p.Upper, j, math.Inf(1))
}

// RowBounds returns the range of row i.
func (p *Problem) RowBounds(i int) (lower, upper float64) {
	return entry(p.RowLower, i, math.Inf(-1)), entry(p.RowUpper, i, math.Inf(1))
}

// Costs returns the linear cost and the ℓ₁ weight of variable j.
func (p *Problem) Costs(j int) (linear, l1 float64) {
	return entry(p.Cost, j, 0), entry(p.L1, j, 0)
}

// Objective returns the objective at x.
func (p *Problem) Objective(x []float64) float64 {
	sum := p.Offset
	for j, c := range p.Cost {
		sum += c * x[j]
	}
	for j, w := range p.L1 {
		sum += w * math.Abs(x[j])
	}
	return sum
}

// ReducedCosts returns Cost − Aᵀy.
func (p *Problem) ReducedCosts(y []float64) []float64 {
	_, cols := p.A.Dims()
	reduced := make([]float64, cols)
	p.A.MulT(reduced, y)
	for j, pull := range reduced {
		reduced[j] = entry(p.Cost, j, 0) - pull
	}
	return reduced
}

// Validate reports the first thing that makes p meaningless. Bounds that cross are not among
// them: such a problem is infeasible.
func (p *Problem) Validate() error {
	if p == nil || p.A == nil {
		return errors.New("lp: the problem has no matrix; set A")
	}
	rows, cols := p.A.Dims()
	const largest = math.MaxFloat64
	inf := math.Inf(1)
	for _, v := range []vectorRule{
		{"Offset", []float64{p.Offset}, 1, -largest, largest, "finite"},
		{"Cost", p.Cost, cols, -largest, largest, "finite"},
		{"L1", p.L1, cols, 0, largest, "finite and not negative"},
		{"Lower", p.Lower, cols, -inf, largest, "a number or -Inf"},
		{"Upper", p.Upper, cols, -largest, inf, "a number or +Inf"},
		{"RowLower", p.RowLower, rows, -inf, largest, "a number or -Inf"},
		{"RowUpper", p.RowUpper, rows, -largest, inf, "a number or +Inf"},
	} {
		if err := v.check(); err != nil {
			return err
		}
	}
	return nil
}

type vectorRule struct {
	name        string
	values      []float64
	length      int
	least, most float64
	wanted      string
}

func (r vectorRule) check() error {
	if r.values != nil && len(r.values) != r.length {
		return fmt.Errorf("lp: %s has %d entries, but A calls for %d; give that many, or nil", r.name, len(r.values), r.length)
	}
	for i, v := range r.values {
		if v < r.least || v > r.most || math.IsNaN(v) {
			return fmt.Errorf("lp: %s[%d] is %v; it must be %s", r.name, i, v, r.wanted)
		}
	}
	return nil
}

func entry(values []float64, i int, absent float64) float64 {
	if values == nil {
		return absent
	}
	return values[i]
}
