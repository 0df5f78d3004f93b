package solve

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/compile"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/sparse"
)

// engine is a way to solve a form.
type engine int

const (
	// interior is the interior-point method on working sets of weights and scores, which serves any form.
	interior engine = iota
	// sketched is that method with conjugate gradients.
	sketched
	// pivoting is the simplex method.
	pivoting
	// products is LPADMM, for a matrix that is known by nothing else.
	products
	// hinges is the loops for one block of losses, and sampled runs those on a few of its rows.
	hinges
	sampled
	// sided is the interior-point loop for a multiclass hinge, with other terms beside it.
	sided
	// regressions is row and column generation for separable NMF.
	regressions
	// frames is LPADMM on the analysis of a signal.
	frames
)

// route is an engine with what it works on.
type route struct {
	engine
	// model is the lifted form, if lifting was needed to choose.
	model   *compile.Model
	samples *maxsum.Samples
	// pivots is how many the simplex method may take.
	pivots int
}

// plan reads the form of a problem, and returns the engines to try. Each but the last may hand over by stalling. Costs are
// counted in simple operations, of about a nanosecond, and never timed, so that the choice repeats.
func plan(ctx context.Context, m *Monitor) ([]route, error) {
	switch declared := monitor.Declared(m); {
	case declared.Regressions != nil:
		return []route{{engine: regressions}}, nil
	case declared.Analysis != nil:
		return []route{{engine: frames}}, nil
	case declared.Samples != nil:
		return []route{{engine: sampled, samples: declared.Samples}}, nil
	case declared.Losses != nil:
		return planLosses(ctx, m, declared.Losses), nil
	}
	if rows, cols := m.Problem.A.Dims(); !operator.Stored(m.Problem.A) && rows*cols > smallOperator {
		return []route{{engine: products}}, nil
	}
	// A problem that asks for polishing is a model of our own, whose few rows need no lifting to be seen.
	if pivots := affordablePivots(m.Problem); pivots > 0 && m.Problem.Polish {
		return []route{{engine: pivoting, pivots: pivots}, {engine: interior}}, nil
	}
	model, err := compile.Problem(ctx, m, true)
	if err != nil {
		return nil, err
	}
	routes := []route{{engine: interior, model: model}}
	if model.Losses != nil && !prefersSparseFactor(ctx, m, model.Losses.Program) {
		return append([]route{{engine: hinges, model: model}}, routes...), nil
	}
	if model.Sided != nil {
		return append([]route{{engine: sided, model: model}}, routes...), nil
	}
	if m.Problem.Polish && factor.SketchPays(model.A) {
		return append([]route{{engine: sketched, model: model}}, routes...), nil
	}
	return routes, nil
}

// prefersSparseFactor leaves out a plain SVM. AL-CD solves one that is so sparse sooner than an ordering is found.
func prefersSparseFactor(ctx context.Context, m *Monitor, p *maxsum.Program) bool {
	return p.Kinked() && compile.FactorsSparsely(ctx, m, p)
}

func planLosses(ctx context.Context, m *Monitor, p *maxsum.Program) []route {
	if prefersSparseFactor(ctx, m, p) {
		return []route{{engine: interior}}
	}
	if len(p.Label) > maxsum.SampleSize(len(p.Label), p.Weights()) && !monitor.IsPart(m) {
		if samples := p.Samples(); samples != nil && samples.Tall() {
			return []route{{engine: sampled, samples: samples}, {engine: hinges}}
		}
	}
	return []route{{engine: hinges}}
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
