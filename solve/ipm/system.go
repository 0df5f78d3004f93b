package ipm

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// system is the Newton system with the bounds eliminated. Each owner, a column or a row's value,
// has a scaling θ, and would move by u if dy were zero:
//
//	A·dx − dr = residual,   dx = u + θ·Aᵀdy,   dr = u − θ·dy.
//
// It is solved for dy, or for dx if the problem is tall, which is the same as solving its dual.
type system struct {
	factor.Preconditioned
	monitor *monitor.Monitor
	// byRow and byColumn are A and its transpose.
	byRow, byColumn *csr.Rows
	// onColumns says that the system is solved for dx.
	onColumns bool
	// theta has an entry per owner, zero for an equation.
	theta []float64
	// solvesPerFactor is about how many solves cost as much as one factorisation.
	solvesPerFactor int

	// cg runs until the residual has fallen by the factor reduction, or for limit steps.
	cg        factor.CG
	reduction float64
	limit     int
	iterative bool
	spectrum  spectrum
	// rhs and solution are those of the normal equations. With image = B·solution, long is
	// Weights·image and short is Diagonal·solution.
	rhs, solution, long, short []float64
}

const (
	// equationTheta is the dual regularisation, which replaces an equation's θ of zero. Without it the
	// duals of dependent equations would drift. It is a round value, far below the scaled data.
	equationTheta = 1e-10
	// tallRatio is the ratio of rows to columns above which the columns' side is taken. It leaves a
	// margin, since the rows' side treats equations better.
	tallRatio = 2
	// manyRows is the round order above which the saving justifies the columns' side despite equations,
	// whose weight of 1/equationTheta makes it ill-conditioned.
	manyRows = 1000
)

func newSystem(ctx context.Context, m *monitor.Monitor, l *layout, method variant) (*system, error) {
	rows, cols := l.byRow.Dims()
	s := &system{monitor: m, byRow: csr.View(l.byRow), byColumn: csr.View(l.byColumn), theta: make([]float64, rows+cols)}
	for _, v := range l.variables {
		s.theta[v.owner] = 1
	}
	equations := 0
	for _, theta := range s.theta[cols:] {
		if theta == 0 {
			equations++
		}
	}
	clear(s.theta)
	b := s.byColumn
	s.onColumns = rows > tallRatio*cols && (equations == 0 || rows > manyRows && equations < cols)
	if s.onColumns {
		b = s.byRow
	}
	s.Normal = &factor.Normal{B: b, Diagonal: make([]float64, b.Cols), Weights: make([]float64, b.Len()), Team: m.Team}
	s.rhs, s.solution, s.short, s.long = make([]float64, b.Cols), make([]float64, b.Cols), make([]float64, b.Cols), make([]float64, b.Len())
	return s, s.chooseInverse(ctx, method)
}

const (
	// refineReduction and refineSteps are round limits on the refinement of a Cholesky solve.
	refineReduction, refineSteps = 1e-8, 20
	// solveCostPerEntry and solveCostPerOwner are rough operation counts for one Newton solve.
	solveCostPerEntry, solveCostPerOwner = 10, 40
	// plainCGReduction is tight, since nothing corrects for the residual that is left.
	plainCGReduction = 1e-9
	// plainCGStepsPerOrder and plainCGExtraSteps set a generous limit, since in floating point an
	// ill-conditioned system needs many more steps than its order.
	plainCGStepsPerOrder, plainCGExtraSteps = 50, 1000
	// sketchReduction is loose, since the correction vector absorbs the residual that is left.
	sketchReduction = 1e-3
	// sketchSteps is a round safeguard. The paper reports 15 to 35 steps on ARCENE.
	sketchSteps = 500
)

func (s *system) chooseInverse(ctx context.Context, method variant) error {
	s.iterative = method.Linear != Cholesky
	switch method.Linear {
	case Cholesky:
		// Conjugate gradients only refine what the factorisation gives.
		var cost int
		s.Inverse, cost = factor.Direct(ctx, s.Normal)
		s.reduction, s.limit = refineReduction, refineSteps
		s.solvesPerFactor = cost / (solveCostPerEntry*s.B.Stored() + solveCostPerOwner*len(s.theta) + 1)
	case PlainCG:
		s.Inverse = factor.Identity{}
		s.reduction, s.limit = cmp.Or(method.CGTolerance, plainCGReduction), plainCGStepsPerOrder*s.B.Cols+plainCGExtraSteps
	default:
		sketch, err := factor.NewSketch(s.Normal, method.Linear == GaussianSketch, s.monitor.Seed)
		if err != nil {
			return err
		}
		s.Inverse, sketch.Plain = sketch, method.plainSketch
		s.reduction, s.limit = cmp.Or(method.CGTolerance, sketchReduction), sketchSteps
	}
	if s.iterative && monitor.Verbose(s.monitor) {
		s.cg.Record = s.spectrum.record
	}
	return nil
}

// update renews the factor or the preconditioner after theta has changed.
func (s *system) update(ctx context.Context) error {
	cols := s.byRow.Cols
	if !s.onColumns {
		copy(s.Weights, s.theta[:cols])
		for i, theta := range s.theta[cols:] {
			s.Diagonal[i] = cmp.Or(theta, equationTheta)
		}
		return s.Update(ctx)
	}
	for j := range s.Diagonal {
		s.Diagonal[j] = 1 / s.theta[j]
	}
	for i := range s.Weights {
		s.Weights[i] = 1 / cmp.Or(s.theta[cols+i], equationTheta)
	}
	return s.Update(ctx)
}

// solve turns each owner's u in move into its step. It also sets dy, and the dual activity: Aᵀdy
// for a column, and −dy for a row.
func (s *system) solve(ctx context.Context, move, activity, dy, residual []float64) error {
	cols, team := s.byRow.Cols, s.monitor.Team
	dx, dr := move[:cols], move[cols:]
	kernel.Axpy(dr, 1, residual)
	solve := s.solveOnRows
	if s.onColumns {
		solve = s.solveOnColumns
	}
	if err := solve(ctx, dx, dr, dy, activity[:cols]); err != nil {
		return err
	}
	kernel.Axpy(dr, -1, residual)
	kernel.Scale(activity[cols:], -1, dy)
	if s.onColumns {
		s.byRow.MulT(team, activity[:cols], dy, 1)
	}
	return nil
}

// solveOnRows takes the residual as part of the rows' u, and leaves it in dr.
func (s *system) solveOnRows(ctx context.Context, dx, dr, dy, activity []float64) error {
	s.B.MulT(s.Team, s.rhs, dx, 1)
	for i, v := range s.rhs {
		s.rhs[i] = dr[i] - v
	}
	err := s.solveNormal(ctx, activity)
	copy(dy, s.solution)
	kernel.Axpy(dx, 1, s.long)
	kernel.Axpy(dr, -1, s.short)
	return err
}

func (s *system) solveOnColumns(ctx context.Context, dx, dr, dy, _ []float64) error {
	for i, weight := range s.Weights {
		dy[i] = weight * dr[i]
	}
	s.B.MulT(s.Team, s.rhs, dy, 1)
	for j, d := range s.Diagonal {
		s.rhs[j] += d * dx[j]
	}
	err := s.solveNormal(ctx, dr)
	copy(dx, s.solution)
	kernel.Axpy(dy, -1, s.long)
	return err
}

// solveNormal sets the solution, its image under B, and the parts with Bᵀ·long + short = rhs.
func (s *system) solveNormal(ctx context.Context, image []float64) error {
	s.spectrum.reset()
	steps, err := s.cg.Solve(ctx, s.Preconditioned, s.solution, s.rhs, s.reduction, s.limit)
	if s.iterative {
		s.monitor.InnerIterations += steps
		if s.cg.Record != nil {
			s.monitor.Logf("ipm: %d steps of conjugate gradients, condition number %.3g", steps, s.spectrum.condition())
		}
	}
	s.B.Mul(s.Team, image, s.solution, 1)
	for i, weight := range s.Weights {
		s.long[i] = weight * image[i]
	}
	for j, d := range s.Diagonal {
		s.short[j] = d * s.solution[j]
	}
	if sketch, ok := s.Inverse.(*factor.Sketch); ok {
		sketch.Absorb(s.long, s.short, s.cg.Residual)
	}
	return err
}
