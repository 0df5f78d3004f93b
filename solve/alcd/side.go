package alcd

import (
	"github.com/sparselp/sparselp/internal/linalg/faceoff"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/internal/maxcd"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/sparse"
)

// pick chooses the side with the lower cost in the face-off, given how many times cheaper the dual's
// steps are. Shrinking does not enter: one side's active share lowers its own cost and the other's
// curvature alike.
func pick(m *monitor.Monitor, a *sparse.Matrix, dualSpeed float64) Side {
	costs := faceoff.Measure(a)
	primal, dual, side := costs.Columns, costs.Rows/dualSpeed, Dual
	if primal < dual {
		side = Primal
	}
	m.Logf("alcd: the face-off predicts a cost of %.2g on the primal side and %.2g on the dual; running %v", primal, dual, Method{side})
	return side
}

// pickForBlocks allows for the tuned dual steps. They serve all classes at once, and skip the features
// outside the working set, of which a sparse solution has about as many as there are blocks.
func pickForBlocks(m *monitor.Monitor, program *maxsum.Program) Side {
	// blockSpeedup is a round estimate of how much cheaper a block step is than a general one.
	const blockSpeedup = 10
	idle := max(1, float64(program.Features())/float64(len(program.Label)))
	return pick(m, program.X, blockSpeedup*float64(program.Width())*idle)
}

// newtonAfter says when block steps hand over to the general method, whose matrix has a copy of X
// for every class. They never do if that is too large.
func newtonAfter(program *maxsum.Program) maxcd.Handover {
	// mostEntries keeps that matrix to about 60 MB, and slowSweeps is where block steps count as
	// slow. Both are round values with no derivation.
	const mostEntries, slowSweeps = 5_000_000, 5000
	fits := 2*program.X.NonZeros()*(program.Classes-1) <= mostEntries
	return maxcd.Handover{Due: func(p maxcd.Progress) bool { return fits && p.Sweeps > slowSweeps }}
}
