// Package dantzig follows, one variable at a time, the λ paths of
//
//	minimise ‖β‖₁  subject to  ‖S·β − b‖∞ ≤ λ
//
// for a covariance matrix S, and proves each point that it is asked for. For CLIME b is a unit
// vector. For the neighbourhood form it is the variable's column of S, and the variable itself
// takes no part.
package dantzig

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/parametric"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// Path serves one goroutine, and keeps its memory from variable to variable.
type Path struct {
	s             *covariance.Matrix
	neighbourhood bool
	solver        *parametric.Solver
	// The path of variable ends at lambda, where the parameter is zero.
	variable int
	lambda   float64
	b, sum   []float64
	// ended is what stopped the path, if anything has.
	ended error
}

// New returns a path that has not begun.
func New(s *covariance.Matrix, neighbourhood bool) *Path {
	sizes := slices.Clone(s.Sizes)
	for j, size := range sizes {
		if size == 0 {
			sizes[j] = 1
		}
	}
	p := &Path{
		s: s, neighbourhood: neighbourhood, lambda: -1, b: kernel.Aligned(s.Order()), sum: kernel.Aligned(s.Order()),
		solver: parametric.New(parametric.NewSide(sizes, s.Column), parametric.NewSide(sizes, s.Column)),
	}
	for j := range sizes {
		p.solver.Variables.Set(j, penalised, 0)
	}
	return p
}

var penalised = piecewise.Func{Left: -1, Right: 1, Lower: math.Inf(-1), Upper: math.Inf(1)}

// Begin starts the path of a variable, to be followed down to lambda at the lowest.
func (p *Path) Begin(variable int, lambda float64) {
	setRow := func(i int) { p.solver.Duals.Set(i, piecewise.Row(p.b[i]-lambda, p.b[i]+lambda), 1) }
	before := p.variable
	p.solver.Variables.Set(before, penalised, 0)
	if p.neighbourhood {
		p.s.Column(p.b, variable)
	} else {
		p.b[before], p.b[variable] = 0, 1
	}
	for i := 0; i < len(p.b) && (p.neighbourhood || lambda != p.lambda); i++ {
		setRow(i)
	}
	setRow(before)
	setRow(variable)
	if p.neighbourhood {
		p.solver.Variables.Set(variable, piecewise.Func{}, 0)
		p.solver.Duals.Set(variable, piecewise.Func{}, 0)
	}
	p.variable, p.lambda, p.ended = variable, lambda, nil
	p.solver.Start(uint64(variable))
}

// Point is a point of the path.
type Point struct {
	// Lambda is the λ that was asked for, unless the path has ended above it.
	Lambda float64
	// Infeasible says that the path has ended, and that a checked certificate rules out the λ asked for.
	Infeasible bool
	Index      []int32
	Value      []float64
	Pivots     int
}

// Descend follows the path down to lambda, or as far as it goes.
func (p *Path) Descend(ctx context.Context, lambda float64) (point Point, err error) {
	s := p.solver
	if p.ended == nil {
		p.ended = s.Run(ctx, lambda-p.lambda)
	}
	point = Point{Lambda: lambda, Pivots: s.Pivots}
	switch {
	case errors.Is(p.ended, parametric.ErrInfeasible):
		point.Lambda = max(lambda, p.lambda+s.T)
		point.Infeasible = point.Lambda > lambda && p.rayProves(lambda)
	case errors.Is(p.ended, parametric.ErrStuck) || errors.Is(p.ended, parametric.ErrUnbounded) || p.ended != nil && ctx.Err() != nil:
		if point.Lambda = p.lambda + s.T; s.Settle() != nil {
			return point, nil //nolint:nilerr // A singular basis leaves the point unproved, which its status says.
		}
	case p.ended != nil:
		return point, p.ended
	}
	point.Index, point.Value = collect(func(visit func(int, float64)) { s.Variables.Each(point.Lambda-p.lambda, visit) })
	return point, nil
}

// collect gathers a sparse vector in order.
func collect(each func(visit func(entry int, value float64))) (index []int32, value []float64) {
	each(func(entry int, v float64) {
		if v != 0 {
			at, _ := slices.BinarySearch(index, int32(entry))
			index, value = slices.Insert(index, at, int32(entry)), slices.Insert(value, at, v)
		}
	})
	return index, value
}
