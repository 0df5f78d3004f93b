// Package analysis describes programs whose variables are a signal u, and whose penalty is on its analysis by a frame W:
//
//	minimise Σ cᵢ·|(W·u)ᵢ|  subject to  |(T·u)ᵣ − bᵣ| ≤ δ for some rows r,  or plus  Σ |(T·u)ᵣ − bᵣ|,
//
// where T is an orthonormal transform. W has up to 63 rows for each entry of u, so it is never stored. Any y with |y| ≤ c
// proves a bound once T·Wᵀ·y is zero outside those rows.
package analysis

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
)

// Program is that of the package comment.
type Program struct {
	Frame Frame
	// Weights is c.
	Weights []float32
	// Transform is nil for the identity.
	Transform func(*parallel.Team) transform.Plan
	// Angles, if T is made of waves, returns the frequencies of one of its rows, in radians an entry.
	Angles func(row int) (down, across float64)
	Rows   []int
	B      []float64
	Noise  float64
	// Fidelity, if positive, is the price of a misfit, which is then no constraint. It needs the identity and differences.
	Fidelity float64
	// Start is a first guess of u, or nil. Duals is y, which a solve starts from and leaves for the next.
	Start, Duals []float64
	// WriteOut states the program with a variable for each coefficient. Its first variables are u.
	WriteOut func() (*lp.Problem, error)
}

// Extensive implements lp.Recourse.
func (p *Program) Extensive() (whole *lp.Problem, places []int, err error) {
	for j := range p.Frame.Shape().Size() {
		places = append(places, j)
	}
	whole, err = p.WriteOut()
	return whole, places, err
}

// Problem returns the program's first stage, which is the signal.
func (p *Program) Problem() (*lp.Problem, error) {
	a, err := new(operator.Builder).Matrix(p.Frame.Shape().Size())
	return &lp.Problem{A: a, Recourse: p}, err
}

// Recognise returns the program of which a problem is the first stage, or nil.
func Recognise(p *lp.Problem) *Program {
	program, _ := p.Recourse.(*Program)
	return program
}

// FactorCost estimates an interior-point iteration on the program written out, in simple operations.
func (p *Program) FactorCost() float64 {
	n := float64(p.Frame.Shape().Size())
	if _, sparse := p.Frame.(Differences); sparse && p.Transform == nil {
		return 5*n*math.Sqrt(n) + 1000*n
	}
	return n*n*n/30 + 3000*float64(len(p.Weights))
}
