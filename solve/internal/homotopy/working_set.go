package homotopy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/parametric"
)

// With thousands of variables, few ever come near a bound, as a row or as a cost. So the pivots are taken on a working set,
// and one pass over the data checks all the others. Those that fail or nearly fail join the set. Their bounds are loosened
// until the basis is optimal again, and the path goes on as that slack falls to zero.

// These were chosen on the words of news20 and the genes of leukemia. Halving or doubling any of them costs under a fifth.
const (
	// leastIntake variables may join in a round, or as many as the basis has.
	leastIntake = 128
	// A variable joins from joiningShare of a bound, and stays down to keptShare.
	joiningShare, keptShare = 0.6, 0.75
	// After prunedRounds none leaves, which rules out cycling.
	prunedRounds = 30
)

// passedBound is the relative excess that is no rounding.
const passedBound = 1e-10

type workingSet struct {
	part   *covariance.Part
	solver *parametric.Solver
	// variables lists the set, and sizes their scales.
	variables []int32
	sizes     []float64
	member    []bool
	rounds    int
	// lambda is that of the basis, and beta and y its point, with their products.
	lambda  float64
	beta, y dantzig.Vector
	// near lists the variables outside the set that may join it.
	near    []int
	joining shortlist.List
}

func newWorkingSet(s *covariance.Matrix) *workingSet {
	w := &workingSet{part: s.NewPart(), member: make([]bool, s.Order())}
	w.beta.Product, w.y.Product = kernel.Aligned(s.Order()), kernel.Aligned(s.Order())
	w.solver = parametric.New(parametric.NewSide(nil, w.part.Column), parametric.NewSide(nil, w.part.Column))
	return w
}

// beginOnSet empties the set, at β = 0.
func (p *Path) beginOnSet() {
	w := p.set
	for _, j := range w.variables {
		w.member[j] = false
	}
	w.variables, w.lambda, w.rounds = w.variables[:0], 0, 0
	w.solver.Resize(nil)
	w.solver.Start(uint64(p.Variable))
	p.setRightSide()
	for _, v := range []*dantzig.Vector{&w.beta, &w.y} {
		v.Index, v.Value = v.Index[:0], v.Value[:0]
		clear(v.Product)
	}
}

// descendOnSet reports false if the path met something that only the whole one can judge, such as its end in a ray.
func (p *Path) descendOnSet(ctx context.Context, lambda float64) (Vertex, bool) {
	w := p.set
	for p.survey(lambda) || w.lambda != lambda && len(w.variables) > 0 {
		if p.ended = cmp.Or(p.ended, ctx.Err()); p.ended != nil {
			break
		}
		p.restate(lambda)
		p.ended = w.solver.Run(ctx, 0, p.maxPivots)
		if p.ended != nil && !errors.Is(p.ended, verdict.ErrIterationLimit) && ctx.Err() == nil || w.solver.Settle() != nil {
			return Vertex{}, false
		}
		p.checkAll()
	}
	return p.judge(w.beta, w.y, lambda, w.solver.Pivots), true
}

// nearness is the share of its bounds that a variable's row or cost has reached.
func (p *Path) nearness(j int, lambda float64) float64 {
	return max(math.Abs(p.set.beta.Product[j]-p.B[j])/lambda, math.Abs(p.set.y.Product[j]))
}

// survey lists the variables outside the set that are near a bound, and reports whether any is past one.
func (p *Path) survey(lambda float64) (past bool) {
	w := p.set
	w.near = w.near[:0]
	costs, b, nearRow := w.y.Product[:len(w.member)], p.B[:len(w.member)], joiningShare*lambda
	for j, activity := range w.beta.Product[:len(w.member)] {
		row, cost := activity-b[j], costs[j]
		if row*row <= nearRow*nearRow && cost*cost <= joiningShare*joiningShare || w.member[j] || p.Neighborhood && j == p.Variable {
			continue
		}
		w.near, past = append(w.near, j), past || p.nearness(j, lambda) > 1+passedBound
	}
	return past
}

// renew keeps the basis and the variables that are near a bound, and adds those that are nearest. It returns the basis by the
// new places, and how many were kept.
func (p *Path) renew(lambda float64) (basis parametric.Basis, kept int) {
	w := p.set
	basis = w.solver.Basis()
	w.joining.Reset(max(leastIntake, len(basis.Variables)))
	for _, j := range w.near {
		w.joining.Offer(j, p.nearness(j, lambda))
	}
	entries, places := slices.Concat(basis.Variables, basis.Duals), make([]int, len(w.variables))
	for _, e := range entries {
		places[e.Entry] = 1
	}
	for place, j := range w.variables {
		if w.member[j] = places[place] > 0 || w.rounds >= prunedRounds || p.nearness(int(j), lambda) > keptShare; w.member[j] {
			w.variables[kept], places[place] = j, kept
			kept++
		}
	}
	for at := range basis.Variables {
		basis.Variables[at].Entry, basis.Duals[at].Entry = places[basis.Variables[at].Entry], places[basis.Duals[at].Entry]
	}
	w.variables, w.sizes, w.rounds = w.variables[:kept], w.sizes[:0], w.rounds+1
	for _, j := range w.joining.Items() {
		w.variables, w.member[j] = append(w.variables, int32(j)), true
	}
	for _, j := range w.variables {
		w.sizes = append(w.sizes, p.sizes[j])
	}
	w.part.Select(w.variables)
	return basis, kept
}

// restate sets the program on a renewed set. Its basis is optimal at t = 1, and it is the selector's at t = 0.
func (p *Path) restate(lambda float64) {
	w := p.set
	basis, kept := p.renew(lambda)
	rowSlack, joinedSlack, costSlack := max(0, w.lambda-lambda), 0.0, 0.0
	for _, j := range w.variables[kept:] {
		joinedSlack, costSlack = max(joinedSlack, math.Abs(w.beta.Product[j]-p.B[j])-lambda), max(costSlack, math.Abs(w.y.Product[j])-1)
	}
	w.solver.Resize(w.sizes)
	for place, j := range w.variables {
		row, cost := rowSlack, 0.0
		if place >= kept {
			row, cost = max(rowSlack, joinedSlack), costSlack
		}
		w.solver.Duals.Set(place, piecewise.Row(p.B[j]-lambda, p.B[j]+lambda), row)
		w.solver.Variables.Set(place, penalised, cost)
	}
	basis.T, w.lambda = 1, lambda
	w.solver.Resume(basis)
}

// checkAll takes the set's point, and multiplies it by the whole of S.
func (p *Path) checkAll() {
	w := p.set
	take := func(v *dantzig.Vector, side *parametric.Side) {
		v.Index, v.Value = v.Index[:0], v.Value[:0]
		side.Each(min(w.solver.T, 1), func(place int, value float64) {
			if value != 0 {
				at, _ := slices.BinarySearch(v.Index, w.variables[place])
				v.Index, v.Value = slices.Insert(v.Index, at, w.variables[place]), slices.Insert(v.Value, at, value)
			}
		})
	}
	take(&w.beta, w.solver.Variables)
	take(&w.y, w.solver.Duals)
	w.part.MultiplyWhole([2][]float64{w.beta.Product, w.y.Product}, [2][]int32{w.beta.Index, w.y.Index}, [2][]float64{w.beta.Value, w.y.Value})
}
