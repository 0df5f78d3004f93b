package formulate

import (
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

// onCorrelations restates a bound in DantzigNorm as one in MaxNorm, on AᵀA·x − AᵀB.
func (b BasisPursuit) onCorrelations() BasisPursuit {
	_, cols := b.A.Dims()
	correlations := make([]float64, cols)
	b.A.MulT(correlations, b.B)
	b.A, b.B, b.Norm = &operator.Gram{A: b.A}, correlations, MaxNorm
	return b
}
