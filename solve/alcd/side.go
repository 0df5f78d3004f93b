package alcd

import (
	"github.com/sparselp/sparselp/internal/block"
	"github.com/sparselp/sparselp/internal/faceoff"
	"github.com/sparselp/sparselp/solve/internal/blockcd"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/sparse"
)

// pick chooses the side with the lower cost in the face-off, given how many times faster the dual's
// steps are.
//
// Shrinking leaves only the active coordinates, and at a vertex no more variables lie between their
// bounds than there are rows, nor the reverse. A side's cost falls with its own active share, and
// its curvature with that of the other side.
func pick(m *monitor.Monitor, a *sparse.Matrix, dualSpeed float64) Side {
	rows, cols := a.Dims()
	vertex := float64(min(rows, cols))
	columnShare, rowShare := vertex/float64(max(1, cols)), vertex/float64(max(1, rows))
	costs := faceoff.Measure(a)
	primal, dual := costs.Columns*columnShare*rowShare, costs.Rows*rowShare*columnShare/dualSpeed
	side := Dual
	if primal < dual {
		side = Primal
	}
	m.Logf("alcd: the face-off predicts a cost of %.2g on the primal side and %.2g on the dual; running %v", primal, dual, Method{side})
	return side
}

func pickForBlocks(m *monitor.Monitor, program *block.Program) Side {
	return pick(m, program.X, 10*float64(program.Width()))
}

// newtonAfter says when block steps hand over to the general method, whose matrix has a copy of X
// for every level. They never do if that is too large.
func newtonAfter(program *block.Program) blockcd.Handover {
	fits := 2*program.X.NonZeros()*(program.Levels-1) <= 5_000_000
	return blockcd.Handover{Due: func(p blockcd.Progress) bool { return fits && p.Sweeps > 5000 }}
}
