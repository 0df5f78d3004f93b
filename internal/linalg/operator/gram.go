package operator

import (
	"github.com/sparselp/sparselp/lp"
)

// Gram is AᵀA, known by its products.
type Gram struct{ A lp.Operator }

// Bind implements lp.Binder.
func (g *Gram) Bind(team *lp.Team) lp.Operator {
	if a, ok := g.A.(lp.Binder[lp.Operator]); ok {
		return &Gram{a.Bind(team)}
	}
	return g
}

// Dims implements lp.Operator.
func (g *Gram) Dims() (rows, cols int) {
	_, cols = g.A.Dims()
	return cols, cols
}

// Mul implements lp.Operator.
func (g *Gram) Mul(dst, x []float64) {
	rows, _ := g.A.Dims()
	image := make([]float64, rows)
	g.A.Mul(image, x)
	g.A.MulT(dst, image)
}

// MulT implements lp.Operator.
func (g *Gram) MulT(dst, y []float64) { g.Mul(dst, y) }
