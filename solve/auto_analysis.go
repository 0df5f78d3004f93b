package solve

import (
	"cmp"
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/structure/analysis"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/lpadmm"
)

const (
	// affordableFactor is the dearest interior-point iteration that may take over, at a few seconds.
	affordableFactor = 5e9
	// coefficientCost is about what an iteration of lpadmm takes for each coefficient.
	coefficientCost = 3
)

// autoAnalysis runs lpadmm until it has cost half of what ipm would on the program written out.
func autoAnalysis(ctx context.Context, m *Monitor, p *analysis.Program) error {
	run := func() error { return runAs(ctx, m, lpadmm.Method{}, "both of its steps have a closed form") }
	if p.FactorCost() > affordableFactor || monitor.Rough(m) {
		return run()
	}
	iterations := ipmIterations / 2 * p.FactorCost() / (coefficientCost * float64(1+len(p.Weights)))
	if err := monitor.Within(m, 1+int(iterations), run); !errors.Is(err, ErrStalled) {
		return err
	}
	whole, places, err := p.Extensive()
	if err != nil {
		return err
	}
	m.Logf("auto: writing the program out, since lpadmm has become slow")
	solution, err := monitor.Aside(m, bind(whole, m.Team), m.Tolerance, func(aside *Monitor) error { return auto{}.Run(ctx, aside) })
	if solution == nil {
		return err
	}
	if m.Solver = solution.Solver; monitor.OfferProved(m, firstStageOf(solution.X, places), solution.Objective, solution.Bound, solution.Violation) {
		return nil
	}
	return cmp.Or(err, ErrStalled)
}
