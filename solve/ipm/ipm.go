package ipm

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/colgen"
	"github.com/sparselp/sparselp/solve/internal/compile"
	"github.com/sparselp/sparselp/solve/internal/maxipm"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Linear says how the normal equations are solved.
type Linear int

const (
	// Cholesky factors them, densely or sparsely.
	Cholesky Linear = iota
	// SparseSketch uses conjugate gradients, preconditioned by a sparse random embedding of the
	// matrix. It pays when the matrix is very much wider than tall, or the reverse, and not very sparse.
	SparseSketch
	// GaussianSketch is the same with a dense embedding, which costs far more to apply.
	GaussianSketch
	// PlainCG uses conjugate gradients with no preconditioner. It is a baseline.
	PlainCG
)

// Method is the predictor-corrector interior-point method. It takes few iterations and reaches
// high accuracy.
type Method struct {
	// Linear is the solver of the normal equations. The zero value is Cholesky.
	Linear Linear
	// LongStep takes the paper's long steps, which aim at half of μ and stay in a wide neighbourhood
	// of the central path, in place of the predictor and corrector. They need several times the iterations.
	LongStep bool
	// CGTolerance is the factor by which conjugate gradients reduce the residual. Zero means 1e-3
	// with a sketch, which corrects for the rest, and 1e-9 without.
	CGTolerance float64
}

// String returns the method's name.
func (i Method) String() string {
	switch i.Linear {
	case SparseSketch:
		return "ipm-sketch"
	case GaussianSketch:
		return "ipm-sketch-gaussian"
	case PlainCG:
		return "ipm-cg"
	default:
		return "ipm"
	}
}

// Run is called by solve.Solve.
func (i Method) Run(ctx context.Context, m *monitor.Monitor) error {
	if err := i.validate(); err != nil {
		return err
	}
	switch declared, direct := monitor.Declared(m), i.Linear == Cholesky && !i.LongStep; {
	case declared.Regressions != nil:
		return colgen.Solve(ctx, m, declared.Regressions)
	case declared.Losses != nil && direct && !compile.FactorsSparsely(ctx, m, declared.Losses):
		return maxipm.Solve(ctx, m, declared.Losses, m.Start)
	}
	return compile.Solve(ctx, m, i.options())
}

func (i Method) validate() error {
	if i.Linear < Cholesky || i.Linear > PlainCG || !(i.CGTolerance >= 0 && i.CGTolerance < 1) {
		return errors.New("ipm: Linear must be one of this package's constants, and CGTolerance from 0 up to 1")
	}
	return nil
}

func (i Method) options() barrier.Options {
	return barrier.Options{Linear: barrier.Linear(i.Linear), CGTolerance: i.CGTolerance, LongStep: i.LongStep}
}
