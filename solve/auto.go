package solve

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/compile"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/parametric"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/lpadmm"
	"github.com/sparselp/sparselp/solve/simplex"
)

// auto follows the plan for a problem's form.
type auto struct{}

func (auto) String() string { return "auto" }

func (auto) Run(ctx context.Context, m *Monitor) error {
	routes, err := plan(ctx, m)
	for _, r := range routes {
		if err = r.run(ctx, m); !errors.Is(err, ErrStalled) && !errors.Is(err, parametric.ErrTooLarge) && (r.engine != sketched || !tooLarge(err)) {
			break
		}
	}
	switch {
	case monitor.Declared(m).Samples != nil || monitor.Declared(m).Analysis != nil:
	case tooLarge(err) && m.Problem.Recourse == nil:
		return runFirstOrder(ctx, m, "a factor would not fit in memory")
	case errors.Is(err, ErrStalled) && !monitor.Rough(m):
		return rescue(ctx, m)
	case monitor.InDoubt(m):
		reconsider(ctx, m)
	}
	return err
}

func (r route) run(ctx context.Context, m *Monitor) error {
	switch r.engine {
	case regressions:
		return runAs(ctx, m, ipm.Method{}, "its second stage splits into small regressions")
	case frames:
		return autoAnalysis(ctx, m, monitor.Declared(m).Analysis)
	case sampled:
		return runSampled(ctx, m, r.samples)
	case hinges:
		if r.model != nil {
			return runLiftedLosses(ctx, m, r.model)
		}
		return autoMaxSum(ctx, m, monitor.Declared(m).Losses)
	case sided:
		announce(m, ipm.Method{}, "the classes share each row, and the other terms are few")
		return r.model.SolveSided(ctx, m)
	case products:
		return autoProducts(ctx, m)
	case pivoting:
		return monitor.Within(m, r.pivots, func() error {
			return runAs(ctx, m, simplex.Method{}, "a dense problem that is cheapest at zero may have a small basis")
		})
	case sketched:
		announce(m, ipm.Method{Linear: ipm.SparseSketch}, "forming its system would cost more than conjugate gradients do")
		return r.model.Solve(ctx, m, barrier.Options{Linear: barrier.SparseSketch})
	default:
		announce(m, ipm.Method{}, "it serves any form")
		if r.model == nil {
			return compile.Solve(ctx, m, barrier.Options{})
		}
		return r.model.Solve(ctx, m, barrier.Options{})
	}
}

const (
	// largestWrittenOut is the most entries for which ipm may take over from lpadmm. It holds four copies.
	largestWrittenOut = 20_000_000
	// ipmIterations is about how many the interior-point method needs from a cold start.
	ipmIterations = 20
	// transformCost, for each row and column, is about what an iteration of lpadmm costs on a fast transform.
	transformCost = 10
)

// autoProducts runs lpadmm until it has cost what writing the matrix out and running ipm would, so
// that the whole is within twice the better.
func autoProducts(ctx context.Context, m *Monitor) error {
	rows, cols := m.Problem.A.Dims()
	run := func() error { return runAs(ctx, m, lpadmm.Method{}, "the matrix is known only by its products") }
	if rows*cols > largestWrittenOut {
		return run()
	}
	short, long := min(rows, cols), max(rows, cols)
	direct := ipmIterations * (factor.Cost(short) + long*(factor.RowCost(short, short)+4*short))
	if err := monitor.Within(m, direct/(transformCost*(rows+cols))+cols, run); !errors.Is(err, ErrStalled) {
		return err
	}
	return runAs(ctx, m, ipm.Method{}, "lpadmm has become slow")
}

func announce(m *Monitor, method Method, reason string) {
	m.Solver = method.String()
	m.Logf("auto: running %v, since %s", method, reason)
}

func runAs(ctx context.Context, m *Monitor, method Method, reason string) error {
	announce(m, method, reason)
	return method.Run(ctx, m)
}

// decomposes reports whether a method takes a problem in two stages as it is.
func decomposes(method Method, declared form.Declared) bool {
	if method == (auto{}) {
		return declared.Samples != nil || declared.Regressions != nil || declared.Analysis != nil
	}
	return declared.Regressions != nil && method == ipm.Method{} || declared.Analysis != nil && method == lpadmm.Method{}
}

// pivots reports whether a method follows a family by the parametric simplex method, to which all
// values of λ together cost what the smallest does.
func pivots(method Method, family lp.Family) bool {
	_, selector := family.(*dantzig.Selector)
	return selector && (method == auto{} || method == simplex.Method{})
}
