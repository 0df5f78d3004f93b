package homotopy

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/solve/internal/tableau"
)

// stage says where a path's pivots are taken. A path passes through the stages in order.
type stage int

const (
	onWorkingSet stage = iota
	sparseBasis
	onTableau
	revisedOnly
)

const (
	// tableauShare of all variables, and leastOnTableau of them, make a support at which a tableau's pivots are the
	// quicker. Both were chosen on stocks and on planted graphs of 100 and 1,000 variables. AVX-512 would take a share
	// of 0.05, and the plain Go kernels one of 0.15.
	tableauShare, leastOnTableau = 0.08, 24
	// largestTableau is the order at which each thread's tableau takes 32 MB.
	largestTableau = 2000
	// widestSizes bounds the ratio of the variables' deviations, since the tableau's tolerances are the same for all. Heuristic.
	widestSizes = 1e4
	// farToGo is the share of λ that must lie ahead for loading the tableau to pay. Heuristic.
	farToGo = 0.1
)

func (p *Path) firstStage() stage {
	if p.set != nil {
		return onWorkingSet
	}
	if len(p.sizes) > largestTableau || p.largestSize > widestSizes*slices.Min(p.sizes) {
		return revisedOnly
	}
	return sparseBasis
}

// run pivots until the parameter falls to stop. Whichever takes the pivots, the revised method has the last word.
func (p *Path) run(ctx context.Context, stop float64) error {
	s := p.solver
	if p.stage == sparseBasis {
		crowded := max(leastOnTableau, int(tableauShare*float64(len(p.sizes))))
		if arrived, err := s.RunToOrder(ctx, stop, p.maxPivots, crowded); arrived || err != nil {
			return err
		}
		if p.stage = revisedOnly; s.T > farToGo*p.lowest && p.loadTableau() {
			p.stage = onTableau
		}
	}
	if p.stage == revisedOnly {
		return s.Run(ctx, stop, p.maxPivots)
	}
	arrived := p.tableau.Run(ctx, stop, p.maxPivots)
	s.Adopt(p.tableau.Basis())
	adopted := s.Pivots
	err := s.Run(ctx, stop, p.maxPivots)
	if !arrived || s.Pivots > adopted {
		p.stage = revisedOnly
	}
	return err
}

func (p *Path) loadTableau() bool {
	if p.tableau == nil {
		p.tableau = tableau.New(p.sizes, p.S.Column)
	}
	absent := -1
	if p.Neighborhood {
		absent = p.Variable
	}
	return p.tableau.Load(p.B, absent, p.lowest, p.solver.Basis())
}
