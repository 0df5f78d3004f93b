package support

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/sparse"
)

// submatrix is some rows and columns of the problem's matrix. Its Inverse preconditions gram.
type submatrix struct {
	*Finisher
	factor.Inverse
	rows, columns []int32
	// stored holds the entries, if they were worth copying.
	stored      *csr.Rows
	image, long []float64
	cg          factor.CG
}

// These are round values, with no record of tuning.
const (
	// maxCopy bounds to 240 MB the entries taken from an operator that has only products.
	maxCopy = 30_000_000
	// squareTenths is the aspect ratio, in tenths, above which a submatrix is nearly square. A Gaussian
	// matrix's condition number is about 18 there, and grows without bound towards the square.
	squareTenths = 8
	// denseAbove is the density above which the copy is stored densely.
	denseAbove = 0.25
	// maxFactorCost is the most that a factorisation may cost, in operations per stored entry.
	maxFactorCost = 2000
	// maxPlainSteps and maxFactoredSteps limit conjugate gradients. With a factor they only refine.
	maxPlainSteps, maxFactoredSteps = 300, 10
	// moveCost is a gather or scatter of one entry in simple operations, for splitting the loop.
	moveCost = 2
)

// restrict copies and factors the entries if the matrix has them, or if the shape is so near to
// square that conjugate gradients would be slow.
func (f *Finisher) restrict(ctx context.Context, rows, columns []int32) *submatrix {
	all, _ := f.problem.A.Dims()
	short, long := min(len(rows), len(columns)), max(len(rows), len(columns))
	s := &submatrix{Finisher: f, Inverse: factor.Identity{}, rows: rows, columns: columns, image: make([]float64, all), long: make([]float64, long)}
	s.stored = &csr.Rows{}
	if m, explicit := f.problem.A.(*sparse.Matrix); explicit {
		var narrow csr.Columns
		narrow.Select(f.team, csr.View(m), columns)
		s.stored.SelectRows(f.team, &narrow.Rows, rows, denseAbove)
	} else if 10*short > squareTenths*long && short*long <= maxCopy {
		s.copyColumns(ctx)
	} else {
		s.stored = nil
		return s
	}
	b := s.stored
	if !s.tall() {
		b = &csr.Rows{}
		b.Transpose(s.stored)
	}
	normal := &factor.Normal{B: b, Diagonal: make([]float64, short), Weights: slices.Repeat([]float64{1}, long), Team: f.team}
	if inverse, cost := factor.Direct(ctx, normal); cost < maxFactorCost*b.Stored() && inverse.Update(ctx) == nil {
		s.Inverse = inverse
	}
	return s
}

func (s *submatrix) copyColumns(ctx context.Context) {
	s.stored.Cols = len(s.columns)
	s.stored.MakeDense(len(s.rows))
	column := operator.Columns(s.problem.A)
	for c, j := range s.columns {
		if ctx.Err() != nil {
			return
		}
		clear(s.image)
		index, value := column(int(j))
		for p, i := range index {
			s.image[i] = value[p]
		}
		for r, i := range s.rows {
			_, row := s.stored.Row(r)
			row[c] = s.image[i]
		}
	}
}

func (s *submatrix) tall() bool { return len(s.rows) >= len(s.columns) }

// Mul sets dst to the submatrix times x.
func (s *submatrix) Mul(dst, x []float64) {
	if s.stored != nil {
		s.stored.Mul(s.team, dst, x, 1)
		return
	}
	s.through(s.problem.A.Mul, dst, s.image, s.rows, x, s.full, s.columns)
}

func (s *submatrix) mulT(dst, y []float64) {
	if s.stored != nil {
		s.stored.MulT(s.team, dst, y, 1)
		return
	}
	s.through(s.problem.A.MulT, dst, s.full, s.columns, y, s.image, s.rows)
}

// through applies a product of the whole matrix to some entries, and picks some of the result.
func (s *submatrix) through(product func(dst, x []float64), dst, out []float64, picked []int32, x, in []float64, placed []int32) {
	team := s.team.Streaming(len(s.full))
	team.Clear(in)
	team.For(len(placed), moveCost, func(from, to int) {
		for p := from; p < to; p++ {
			in[placed[p]] = x[p]
		}
	})
	product(out, in)
	team.For(len(picked), moveCost, func(from, to int) {
		for p := from; p < to; p++ {
			dst[p] = out[picked[p]]
		}
	})
}

// gram is the factor.System of a submatrix's Gram matrix on its smaller side.
type gram struct{ *submatrix }

func (g gram) Mul(dst, x []float64) {
	if g.tall() {
		g.submatrix.Mul(g.long, x)
		g.mulT(dst, g.long)
	} else {
		g.mulT(g.long, x)
		g.submatrix.Mul(dst, g.long)
	}
}

// solve returns the shortest least-squares solution of the submatrix, or of its transpose, for b.
func (s *submatrix) solve(ctx context.Context, b []float64, reduction float64, transposed bool) []float64 {
	back, unknowns := s.mulT, len(s.columns)
	if transposed {
		back, unknowns = s.Mul, len(s.rows)
	}
	limit := maxPlainSteps
	if _, plain := s.Inverse.(factor.Identity); !plain {
		limit = maxFactoredSteps
	}
	// A cancelled solve leaves a poor answer, which the caller's own check turns down.
	solution := make([]float64, unknowns)
	if s.tall() != transposed {
		rhs := make([]float64, unknowns)
		back(rhs, b)
		_, _ = s.cg.Solve(ctx, gram{s}, solution, rhs, reduction, limit)
		return solution
	}
	multipliers := make([]float64, len(b))
	_, _ = s.cg.Solve(ctx, gram{s}, multipliers, b, reduction, limit)
	back(solution, multipliers)
	return solution
}

// These are rough estimates, which only decide whether polishing is tried yet.
const (
	// iterativeEffort is the products that polishing takes by conjugate gradients.
	iterativeEffort = 300
	// entriesPerOperation puts a product with a stored matrix in the units of factor.Cost.
	entriesPerOperation = 4
	// copyCost is that of one entry of the submatrix, in the same units.
	copyCost = 4
)

// denseEffort estimates, in products with the whole matrix, the cost of polishing on so many rows and columns.
func (f *Finisher) denseEffort(rows, columns int) float64 {
	short, long := min(rows, columns), max(rows, columns)
	if 10*short <= squareTenths*long || short*long > maxCopy {
		return iterativeEffort
	}
	product := len(f.x)
	if m, explicit := f.problem.A.(*sparse.Matrix); explicit {
		product = m.NonZeros()/entriesPerOperation + 1
	}
	// The primal and the dual system are each copied, formed and factored.
	return 2 * float64(factor.Cost(short)+long*factor.RowCost(short, short)+copyCost*short*long) / float64(product)
}

// residual sets dst to sides minus the submatrix times values, and returns its norm.
func (s *submatrix) residual(dst, sides, values []float64) float64 {
	s.Mul(dst, values)
	kernel.Scale(dst, -1, dst)
	kernel.Axpy(dst, 1, sides)
	return math.Sqrt(kernel.Dot(dst, dst))
}

// explaining returns the n columns of the whole matrix that correlate most with a residual.
func (s *submatrix) explaining(residual []float64, n int) []int32 {
	clear(s.image)
	for r, i := range s.rows {
		s.image[i] = residual[r]
	}
	s.problem.A.MulT(s.full, s.image)
	// screenDeviations times the root mean square screens out 95% of Gaussian correlations.
	const screenDeviations = 2
	floor := screenDeviations * math.Sqrt(kernel.Dot(s.full, s.full)/float64(len(s.full)))
	var candidates []int32
	for j, v := range s.full {
		if math.Abs(v) > floor {
			candidates = append(candidates, int32(j))
		}
	}
	return largest(s.full, candidates, n)
}
