package sice

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
)

// PathPoint is the estimate at one λ, in figures.
type PathPoint struct {
	lp.Summary
	Lambda          float64
	NonZeros, Edges int
	// Infeasible counts the columns that are. They count as solved at their own smallest λ.
	Infeasible int
	// Estimate makes the matrix at this λ. It is set by Path, and nil where that is infeasible.
	Estimate *Pending
	// Score is the criterion by which λ was chosen, if it was.
	Score float64
}

// Pending is an estimate that has been solved, and is put together when it is asked for.
type Pending struct {
	layout  layout
	ridge   float64
	columns []column
}

// Get returns the estimate.
func (p *Pending) Get() *Estimate {
	e := p.layout.estimate(p.columns)
	e.Ridge = p.ridge
	return e
}

// gridPoints is the length of the default grid.
const gridPoints = 20

// Path solves at each λ, by default in one pass of the simplex method down every column. With no values it takes
// twenty, evenly spaced in the logarithm, from where the first edge appears down to options.Lambda, or
// else to a fraction of the sampling noise √(log d / n). The points come in order of falling λ.
func Path(ctx context.Context, data *datasets.Dataset, options Options, lambdas []float64) ([]PathPoint, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	options.NoRidge = options.NoRidge || len(lambdas) > 0
	p, err := newProblem(ctx, data, options)
	if err != nil {
		return nil, err
	}
	if lambdas, err = linear.Falling(lambdas); err != nil {
		return nil, err
	}
	given := len(lambdas) > 0
	if !given {
		lambdas = p.grid()
	}
	solved, err := p.follow(ctx, p.s, lambdas, p.Settings, p.newMeter())
	if err != nil {
		return nil, err
	}
	return p.markInfeasible(p.describe(lambdas, solved), given || p.Lambda > 0), nil
}

// markInfeasible ends a path before its first infeasible λ, unless the caller asked to go that far.
func (p *problem) markInfeasible(points []PathPoint, asked bool) []PathPoint {
	for l, point := range points {
		switch inf := math.Inf(1); {
		case point.Infeasible == 0 || p.Relax || point.Status != lp.Optimal:
		case !asked && l > 0:
			return points[:l]
		default:
			points[l] = PathPoint{Summary: lp.Summary{Status: lp.Infeasible, Solver: point.Solver, Objective: inf, Bound: inf}, Lambda: point.Lambda, Infeasible: point.Infeasible}
		}
	}
	return points
}

func (p *problem) grid() []float64 {
	top, unit := p.top(), 1.0
	if p.Method == Neighborhood {
		unit = p.largestSize * p.largestSize
	}
	bottom := 0.02 * unit
	if n, d := float64(p.s.Samples()), float64(p.s.Order()); n > 0 {
		// With no more samples than variables, small values are infeasible or fit only noise.
		bottom = p.chance() * min(0.7, 0.1+0.6*d/n) * unit
	}
	if bottom = min(bottom, top/2); p.Lambda > 0 {
		bottom, top = p.Lambda, max(top, 2*p.Lambda)
	}
	return linear.Grid(top, bottom, gridPoints)
}

func (p *problem) describe(lambdas []float64, solved [][]column) []PathPoint {
	points := make([]PathPoint, len(lambdas))
	for l, columns := range solved {
		m := gather(columns, len(p.names), p.symmetry() == SmallerOfTwo)
		points[l] = PathPoint{Summary: summarise(columns, p.solver), Lambda: lambdas[l], NonZeros: m.NonZeros(), Edges: len(edgesOf(m))}
		points[l].Estimate = &Pending{p.layout(), p.Ridge, columns}
		points[l].Estimate.layout.Lambda = lambdas[l]
		points[l].Infeasible = len(slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.Lambda <= lambdas[l] }))
	}
	return points
}
