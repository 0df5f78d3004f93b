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
// has a give θ, and would move by u if the duals stood still:
//
//	A·dx − dr = residual,   dx = u + θ·Aᵀdy,   dr = u − θ·dy.
//
// It is solved for dy, or for dx if the problem is tall, which is the same as solving its dual.
type system struct {
	factor.Preconditioned
	monitor *monitor.Monitor
	// byRow and byColumn are A and its transpose.
	byRow, byColumn *csr.Rows
	onColumns       bool
	// give has an entry per owner, zero for an equation.
	theta []float64
	// solvesPerFactor is about how many solves cost as much as one factorisation.
	solvesPerFactor int

	cg        factor.CG
	reduction float64
	limit     int
	iterative bool
	spectrum  spectrum
	// The normal equations' right-hand side and solution, and the two parts of their product.
	rhs, solution, long, short []float64
}

// equationTheta stands in for an equation's give. It is a weak pull on the duals towards where
// they are, without which those of dependent equations would drift off.
const equationTheta = 1e-10

func newSystem(m *monitor.Monitor, l *layout, method variant) (*system, error) {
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
	if s.onColumns = rows > 2*cols && (equations == 0 || rows > 1000 && equations < cols); s.onColumns {
		b = s.byRow
	}
	s.Normal = &factor.Normal{B: b, Diagonal: make([]float64, b.Cols), Weights: make([]float64, b.Len()), Team: m.Team}
	s.rhs, s.solution, s.short, s.long = make([]float64, b.Cols), make([]float64, b.Cols), make([]float64, b.Cols), make([]float64, b.Len())
	return s, s.chooseInverse(method)
}

func (s *system) chooseInverse(method variant) error {
	s.iterative = method.Linear != Cholesky
	switch method.Linear {
	case Cholesky:
		// Conjugate gradients only refine what the factorisation gives.
		var cost int
		s.Inverse, cost = factor.Direct(s.Normal)
		s.reduction, s.limit, s.solvesPerFactor = 1e-8, 20, cost/(10*s.B.Stored()+40*len(s.theta)+1)
	case PlainCG:
		s.Inverse, s.reduction, s.limit = factor.Identity{}, cmp.Or(method.CGTolerance, 1e-9), 50*s.B.Cols+1000
	default:
		sketch, err := factor.NewSketch(s.Normal, method.Linear == GaussianSketch, s.monitor.Seed)
		if err != nil {
			return err
		}
		s.Inverse, sketch.Plain = sketch, method.plainSketch
		s.reduction, s.limit = cmp.Or(method.CGTolerance, 1e-3), 500
	}
	if s.iterative && monitor.Verbose(s.monitor) {
		s.cg.Record = s.spectrum.record
	}
	return nil
}

// update follows a change of the gives.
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

// solve turns each owner's u into its move, and sets dy and each owner's pull: Aᵀdy, or −dy.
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

// solveOnRows takes the residual as part of the rows' u, and leaves it in their move.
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
