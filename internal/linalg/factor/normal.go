package factor

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Normal is the matrix diag(Diagonal) + Bᵀ·diag(Weights)·B. The steps of the interior-point method
// and of LPADMM are both systems in it. Its order is B's short side.
type Normal struct {
	B                 *csr.Rows
	Diagonal, Weights []float64
	Team              *parallel.Team
	// Brief says that it will be factored only a few times, which cannot repay a long search for an ordering.
	Brief bool
}

// Mul sets dst to the matrix times x, in one pass over B.
func (n *Normal) Mul(dst, x []float64) {
	n.B.Gram(n.Team, dst, n.Weights, x)
	for j, d := range n.Diagonal {
		dst[j] += d * x[j]
	}
}

// Inverse is an exact or approximate inverse of a Normal matrix.
type Inverse interface {
	// Update follows a change of the diagonal and the weights.
	Update(ctx context.Context) error
	// Precondition sets dst to the inverse times x.
	Precondition(dst, x []float64)
}

// Preconditioned joins a matrix with an inverse, for [CG].
type Preconditioned struct {
	*Normal
	Inverse
}

// Identity is no preconditioner at all.
type Identity struct{}

// Update implements Inverse.
func (Identity) Update(context.Context) error { return nil }

// Precondition implements Inverse.
func (Identity) Precondition(dst, x []float64) { copy(dst, x) }

// jacobiShare is how much of the data's diagonal counts. All of it would spread out the many
// eigenvalues that rare features leave at the smallest one.
const jacobiShare = 0.01

// jacobi is a diagonal inverse.
type jacobi struct {
	*Normal
	inverse []float64
}

// NewJacobi returns a diagonal preconditioner.
func NewJacobi(n *Normal) Inverse { return &jacobi{Normal: n} }

func (j *jacobi) Update(context.Context) error {
	j.inverse = j.B.WeightedSquares(j.Team, j.inverse, j.Weights)
	for c, squares := range j.inverse {
		j.inverse[c] = 1 / (j.Diagonal[c] + jacobiShare*squares)
	}
	return nil
}

func (j *jacobi) Precondition(dst, x []float64) {
	for c, v := range x {
		dst[c] = j.inverse[c] * v
	}
}

// denseInverse is the dense Cholesky factorisation.
type denseInverse struct {
	*Normal
	rows      []int32
	cholesky  Cholesky
	assembler Assembler
	padded    []float64
}

func (d *denseInverse) Update(ctx context.Context) error {
	return d.factor(ctx, d.B, d.rows, d.Weights)
}

// factor factors the diagonal plus the Gram matrix of some weighted rows.
func (d *denseInverse) factor(ctx context.Context, b *csr.Rows, rows []int32, weights []float64) error {
	if err := cmp.Or(ctx.Err(), CheckOrder(b.Cols)); err != nil {
		return err
	}
	if err := d.assembler.Sum(ctx, d.Team, &d.cholesky.Symmetric, b.Cols, b, []Term{{Rows: rows, Weights: weights, Order: b.Cols}}); err != nil {
		return err
	}
	for j, v := range d.Diagonal {
		row := d.cholesky.Row(j)
		row[j] = (row[j] + v) * (1 + Ridge)
	}
	d.padded = kernel.Zeros(d.padded, kernel.Pad(b.Cols))
	return d.cholesky.Factor(ctx, d.Team)
}

func (d *denseInverse) Precondition(dst, x []float64) {
	copy(d.padded, x)
	d.cholesky.Solve(d.padded)
	copy(dst, d.padded)
}
