package homotopy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/parametric"
	"github.com/sparselp/sparselp/solve/internal/tableau"
)

// Path follows one selector at a time, and reuses its memory for the next. It serves one goroutine.
type Path struct {
	dantzig.Prover
	solver    *parametric.Solver
	tableau   *tableau.Tableau
	set       *workingSet
	stage     stage
	tolerance float64
	maxPivots int

	// lowest is the λ at which the solver's parameter is zero. The solver is set up by the first
	// Descend, so that a cancelled run does not pay for it.
	lowest float64
	begun  bool
	// unitVariable is where B was last one.
	unitVariable int
	// rowsVariable and rowsLambda are what the solver's rows were last set for.
	rowsVariable int
	rowsLambda   float64
	// ended is what stopped the path, if anything has.
	ended error

	// x and y are zero outside support and binding.
	x, y             []float64
	support, binding []int32
	sizes            []float64
	largestSize      float64
	// precise holds the columns of S that a rescue has needed.
	precise map[int]dd.Vector
}

// Vertex is a point of the path. It has the fields of solve.Point.
type Vertex struct {
	lp.Solution
	Lambda  float64
	Support []int32
}

// New returns a path for the selectors on one matrix. A maxPivots of zero means no limit.
func New(selector *dantzig.Selector, tolerance float64, maxPivots int) *Path {
	s := selector.S
	sizes := positiveSizes(s)
	p := &Path{
		Prover: dantzig.Prover{Selector: selector, B: kernel.Aligned(s.Order()), Sum: kernel.Aligned(s.Order())},
		solver: parametric.New(parametric.NewSide(sizes, s.Column), parametric.NewSide(sizes, s.Column)),
		x:      make([]float64, selector.Size()), y: make([]float64, selector.Size()),
		tolerance: tolerance, maxPivots: cmp.Or(maxPivots, math.MaxInt), rowsLambda: -1, sizes: sizes, largestSize: slices.Max(s.Sizes),
	}
	for j := range sizes {
		p.solver.Variables.Set(j, penalised, 0)
	}
	if len(sizes) > largestTableau && !s.Formed() {
		p.set = newWorkingSet(s)
	}
	return p
}

var penalised = piecewise.Func{Left: -1, Right: 1, Lower: math.Inf(-1), Upper: math.Inf(1)}

// Serves reports whether the path's memory fits a selector.
func (p *Path) Serves(selector *dantzig.Selector) bool {
	return p.S == selector.S && p.Neighborhood == selector.Neighborhood
}

// Begin starts a selector's path, which will be followed no further than lowest.
func (p *Path) Begin(selector *dantzig.Selector, lowest float64) {
	p.Selector, p.lowest, p.begun, p.ended, p.stage = selector, lowest, false, nil, p.firstStage()
}

func (p *Path) setRightSide() {
	if p.Neighborhood {
		p.S.Column(p.B, p.Variable)
		return
	}
	p.B[p.unitVariable] = 0
	p.B[p.Variable], p.unitVariable = 1, p.Variable
}

// setRows changes only the rows that differ from the last selector's.
func (p *Path) setRows() {
	setRow := func(i int) { p.solver.Duals.Set(i, piecewise.Row(p.B[i]-p.lowest, p.B[i]+p.lowest), 1) }
	before := p.rowsVariable
	p.solver.Variables.Set(before, penalised, 0)
	p.setRightSide()
	for i := 0; i < len(p.B) && (p.Neighborhood || p.lowest != p.rowsLambda); i++ {
		setRow(i)
	}
	setRow(before)
	setRow(p.Variable)
	if p.Neighborhood {
		p.solver.Variables.Set(p.Variable, piecewise.Func{}, 0)
		p.solver.Duals.Set(p.Variable, piecewise.Func{}, 0)
	}
	p.rowsVariable, p.rowsLambda, p.begun = p.Variable, p.lowest, true
	p.solver.Start(uint64(p.Variable))
}

// Descend follows the path down to lambda, or as far as it goes, and certifies the point.
func (p *Path) Descend(ctx context.Context, lambda float64) (Vertex, error) {
	if ctx.Err() != nil {
		return p.Origin(lambda, ctx.Err()), nil //nolint:nilerr // The status tells of the stop.
	}
	if p.stage == onWorkingSet {
		if !p.begun {
			p.beginOnSet()
			p.begun = true
		}
		if vertex, ok := p.descendOnSet(ctx, lambda); ok && vertex.Status != lp.Stalled {
			return vertex, nil
		}
		p.stage, p.begun, p.ended = revisedOnly, false, nil
	}
	if !p.begun {
		p.setRows()
	}
	s := p.solver
	if p.ended == nil {
		p.ended = p.run(ctx, lambda-p.lowest)
	}
	asked, reached := lambda, lambda
	switch {
	case errors.Is(p.ended, parametric.ErrInfeasible):
		reached = max(lambda, p.lowest+s.T)
		if reached > lambda && p.ruledOut(ctx, collect(s.Duals, s.Duals.EachOfRay), lambda) > lambda*(1+clearly) {
			lambda = reached
		}
	case errors.Is(p.ended, parametric.ErrTooLarge):
		return Vertex{}, p.ended
	case p.ended != nil:
		reached = p.lowest + s.T
		if s.Settle() != nil {
			return p.rescue(ctx, p.Origin(lambda, p.ended), asked), nil //nolint:nilerr // A singular basis is a stall, as the status says.
		}
	}
	return p.rescue(ctx, p.vertex(reached, lambda), asked), nil
}

// clearly is the share by which a certificate must reach beyond a λ to rule it out, past its own rounding.
const clearly = 1e-12

// vertex returns the path's point at reached, with its gap and violation in the problem at lambda.
func (p *Path) vertex(reached, lambda float64) Vertex {
	s := p.solver
	beta := collect(s.Variables, func(visit func(int, float64)) { s.Variables.Each(reached-p.lowest, visit) })
	y := collect(s.Duals, func(visit func(int, float64)) { s.Duals.Each(0, visit) })
	return p.judge(beta, y, lambda, s.Pivots)
}

func (p *Path) judge(beta, y dantzig.Vector, lambda float64, pivots int) Vertex {
	objective, violation := p.Primal(beta, lambda)
	doubt, rowDoubt := p.Rounding(beta, y)
	feasible := violation <= p.tolerance*lambda && rowDoubt*p.largestSize <= p.tolerance*lambda
	summary := verdict.OnPoint(objective, max(0, p.Dual(y, lambda)-doubt), p.tolerance, feasible, p.ended)
	summary.Violation, summary.Iterations = violation, pivots
	p.support, p.binding = p.scatter(p.x, p.support, beta), p.scatter(p.y, p.binding, y)
	return Vertex{lp.Solution{Summary: summary, X: p.x, Y: p.y}, lambda, p.support}
}

// Origin returns the start of the path, with the trivial bound, for a run that ended early: the diagonal
// entry alone, or no regression. Its violation is an upper bound, since the true one costs a column of S.
func (p *Path) Origin(lambda float64, ending error) Vertex {
	size, beta := p.S.Sizes[p.Variable], dantzig.Vector{}
	largest, objective := size*p.largestSize, 0.0
	if !p.Neighborhood {
		objective = max(0, 1-lambda) / cmp.Or(size*size, 1)
		largest *= objective
	}
	if objective > 0 {
		beta = dantzig.Vector{Index: []int32{int32(p.Variable)}, Value: []float64{objective}}
	}
	summary := verdict.OnPoint(objective, 0, p.tolerance, largest <= lambda, ending)
	summary.Violation = max(0, largest-lambda)
	p.support, p.binding = p.scatter(p.x, p.support, beta), p.scatter(p.y, p.binding, dantzig.Vector{})
	return Vertex{lp.Solution{Summary: summary, X: p.x, Y: p.y}, lambda, p.support}
}

// scatter replaces the listed entries of dst by those of v, and returns their list.
func (p *Path) scatter(dst []float64, listed []int32, v dantzig.Vector) []int32 {
	for _, j := range listed {
		dst[j] = 0
	}
	listed = listed[:0]
	for e, j := range v.Index {
		place := p.Place(j)
		dst[place], listed = v.Value[e], append(listed, place)
	}
	return listed
}

// collect gathers a sparse vector of one side, in order.
func collect(side *parametric.Side, each func(visit func(entry int, value float64))) dantzig.Vector {
	v := dantzig.Vector{Column: side.Line}
	each(func(entry int, value float64) {
		if value != 0 {
			at, _ := slices.BinarySearch(v.Index, int32(entry))
			v.Index, v.Value = slices.Insert(v.Index, at, int32(entry)), slices.Insert(v.Value, at, value)
		}
	})
	return v
}
