package solve

import (
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/structure/explicit"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/parametric"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/lpadmm"
	"github.com/sparselp/sparselp/solve/simplex"
	"github.com/sparselp/sparselp/sparse"
)

// auto chooses a method from the structure that a problem declares, and from its size. Costs are
// counted in simple operations, of about a nanosecond, and never timed, so that the choice repeats.
type auto struct{}

func (auto) String() string { return "auto" }

func (auto) Run(ctx context.Context, m *Monitor) error {
	if samples := tallSamples(m.Problem); samples != nil {
		if err := autoTall(ctx, m, samples); m.Problem.Recourse != nil || !errors.Is(err, ErrStalled) {
			return err
		}
	}
	if found := explicit.Find(m.Problem); found != nil {
		if err := autoFound(ctx, m, found); !errors.Is(err, ErrStalled) {
			return err
		}
	}
	return autoWhole(ctx, m)
}

// autoWhole solves a problem as it is stated, and goes on with other methods if the first fails.
func autoWhole(ctx context.Context, m *Monitor) error {
	err := runFirstChoice(ctx, m)
	switch {
	case tooLarge(err) && m.Problem.Recourse == nil:
		return runFirstOrder(ctx, m, "a factor would not fit in memory")
	case errors.Is(err, ErrStalled) && !monitor.Rough(m):
		return rescue(ctx, m)
	case monitor.InDoubt(m):
		reconsider(ctx, m)
	}
	return err
}

func runFirstChoice(ctx context.Context, m *Monitor) error {
	if hottopixx.Recognise(m.Problem) != nil {
		return runAs(ctx, m, ipm.Method{}, "its second stage splits into small regressions")
	}
	if program := maxsum.Recognise(m.Problem); program != nil {
		return autoMaxSum(ctx, m, program)
	}
	if rows, cols := m.Problem.A.Dims(); !operator.Stored(m.Problem.A) && rows*cols > smallOperator {
		return autoProducts(ctx, m)
	}
	a, written := m.Problem.A.(*sparse.Matrix)
	if pivots := affordablePivots(m.Problem); pivots > 0 {
		err := monitor.Within(m, pivots, func() error {
			return runAs(ctx, m, simplex.Method{}, "a dense problem that is cheapest at zero may have a small basis")
		})
		if !errors.Is(err, ErrStalled) && !errors.Is(err, parametric.ErrTooLarge) {
			return err
		}
	}
	if written && factor.SketchPays(a) {
		err := runAs(ctx, m, ipm.Method{Linear: ipm.SparseSketch}, "forming its system would cost more than conjugate gradients do")
		if !errors.Is(err, ErrStalled) && !tooLarge(err) {
			return err
		}
	}
	return runAs(ctx, m, ipm.Method{}, "it is the most reliable on a general problem")
}

// leastPivoted is the number of rows and of columns below which an interior-point solve takes no time anyway.
const leastPivoted = 64

// affordablePivots returns how many pivots cost about half of an interior-point solve, for a dense problem whose
// objective is least at zero, as with an ℓ₁ norm under constraints. For any other it returns none.
func affordablePivots(p *lp.Problem) int {
	a, written := p.A.(*sparse.Matrix)
	rows, cols := p.A.Dims()
	if !written || min(rows, cols) < leastPivoted || 4*a.NonZeros() < rows*cols {
		return 0
	}
	// On equations, polishing ends an interior-point run within a few iterations.
	if p.Polish && onlyEquations(p) {
		return 0
	}
	for j := range cols {
		if f := piecewise.Column(p, j); f.Clamp(0) != 0 || f.Upper > 0 && f.Right < 0 || f.Lower < 0 && f.Left > 0 {
			return 0
		}
	}
	short, long := min(rows, cols), max(rows, cols)
	direct := ipmIterations * float64(factor.Cost(short)+long*(factor.RowCost(short, short)+4*short))
	// A pivot passes over the basic rows and columns, about a third as many as there have been pivots, four entries at a time.
	return int(math.Sqrt(12 * direct / float64(rows+cols)))
}

func onlyEquations(p *lp.Problem) bool {
	rows, _ := p.A.Dims()
	for i := range rows {
		if lower, upper := p.RowBounds(i); lower != upper {
			return false
		}
	}
	return true
}

// smallOperator is the size up to which writing an operator out costs less than a few hundred products.
const smallOperator = 1 << 14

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

func runAs(ctx context.Context, m *Monitor, method Method, reason string) error {
	m.Solver = method.String()
	m.Logf("auto: running %v, since %s", method, reason)
	return method.Run(ctx, m)
}

// decomposes reports whether a method takes a problem in two stages as it is.
func decomposes(method Method, problem *lp.Problem) bool {
	return method == auto{} && maxsum.Staged(problem) != nil || hottopixx.Recognise(problem) != nil && (method == auto{} || method == ipm.Method{})
}

// pivots reports whether a method follows a family by the parametric simplex method, to which all
// values of λ together cost what the smallest does.
func pivots(method Method, family lp.Family) bool {
	_, selector := family.(*dantzig.Selector)
	return selector && (method == auto{} || method == simplex.Method{})
}

// solvedByInspection offers the optimum of a problem whose structure gives it away.
func solvedByInspection(m *Monitor) bool {
	a, declared := m.Problem.A.(*maxsum.Operator)
	if !declared || !a.Intercept {
		return false
	}
	program := maxsum.Recognise(m.Problem)
	if program == nil {
		return false
	}
	x := program.Lossless()
	rows, _ := program.Dims()
	if x == nil || !m.Offer(x, make([]float64, rows)) {
		return false
	}
	m.Solver = "none"
	return true
}
