package ipm

import (
	"cmp"
	"context"

	"github.com/sparselp/sparselp/solve/internal/compile"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Plain is Algorithm 2 of Chowdhury, London, Avron and Drineas as it is printed: long steps towards
// half of μ, a new random sketch in each iteration, and the correction vector. It is for comparison
// with the paper, and [Method] is several times quicker.
type Plain struct {
	// Linear is a sketch, or one of the paper's two baselines: Cholesky and PlainCG.
	Linear Linear
	// CGTolerance is as in [Method]. Zero means the paper's 1e-5.
	CGTolerance float64
}

// paperCGTolerance is the default of the paper's experiments.
const paperCGTolerance = 1e-5

// String returns the method's name.
func (p Plain) String() string { return Method{Linear: p.Linear}.String() + "-plain" }

// Run is called by solve.Solve.
func (p Plain) Run(ctx context.Context, m *monitor.Monitor) error {
	method := Method{Linear: p.Linear, LongStep: true, CGTolerance: cmp.Or(p.CGTolerance, paperCGTolerance)}
	if err := method.validate(); err != nil {
		return err
	}
	options := method.options()
	options.PlainSketch = true
	return compile.Solve(ctx, m, options)
}
