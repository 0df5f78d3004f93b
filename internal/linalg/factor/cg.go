package factor

import (
	"context"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// System is a positive semidefinite matrix with a preconditioner.
type System interface {
	Mul(dst, x []float64)
	// Precondition sets dst to an approximation of the inverse times x.
	Precondition(dst, x []float64)
}

// CG is the method of conjugate gradients, with its scratch memory. The zero value is ready.
type CG struct {
	// Residual is b − A·x after a solve.
	Residual                        []float64
	preconditioned, search, product []float64
	// Record, if set, hears each step's length and its weight for the previous direction, from
	// which the eigenvalues of the preconditioned matrix can be estimated.
	Record func(length, weight float64)
}

// Solve sets x to the solution of A·x = b, until the residual, in the preconditioner's norm, has
// fallen by the given factor or the steps run out. It returns the number of steps.
func (c *CG) Solve(ctx context.Context, a System, x, b []float64, reduction float64, limit int) (int, error) {
	n := len(b)
	c.Residual, c.preconditioned = append(c.Residual[:0], b...), csr.Resize(c.preconditioned, n)
	c.search, c.product = kernel.Zeros(c.search, n), csr.Resize(c.product, n)
	clear(x)
	var goal, previous float64
	for step := range limit {
		if ctx.Err() != nil {
			return step, ctx.Err()
		}
		a.Precondition(c.preconditioned, c.Residual)
		energy := kernel.Dot(c.Residual, c.preconditioned)
		if step == 0 {
			goal, previous = reduction*reduction*energy, energy
		}
		if !(energy > goal) {
			return step, nil
		}
		kernel.Scale(c.search, energy/previous, c.search)
		kernel.Axpy(c.search, 1, c.preconditioned)
		a.Mul(c.product, c.search)
		length := energy / kernel.Dot(c.search, c.product)
		if !(length > 0 && length < 1e300) {
			return step, nil
		}
		kernel.Axpy(x, length, c.search)
		kernel.Axpy(c.Residual, -length, c.product)
		if c.Record != nil {
			c.Record(length, energy/previous)
		}
		previous = energy
	}
	return limit, nil
}
