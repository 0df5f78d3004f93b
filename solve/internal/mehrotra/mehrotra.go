// Package mehrotra is the loop of the primal-dual interior-point methods, after Mehrotra, "On the Implementation of a
// Primal-Dual Interior Point Method" (1992), with the correctors of Gondzio, "Multiple Centrality Corrections in a
// Primal-Dual Method for Linear Programming" (1996).
//
// Each inequality has a slack s and a dual z, both positive. A direction (ds, dz) removes the residuals and has
//
//	z·ds + s·dz = aim − s·z,
//
// where the predictor aims at zero. A [System] brings the problem and its linear algebra.
package mehrotra

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
)

// System is a problem with an iterate.
type System interface {
	// Check measures the iterate, and reports whether to stop.
	Check(ctx context.Context) (done bool, err error)
	// Factor linearises the conditions of optimality.
	Factor(ctx context.Context) error
	// Solve sets the changes of the slacks and the duals, in memory of its own. It keeps those of its other
	// variables under d.Slot.
	Solve(ctx context.Context, d *Direction, aim []float64) error
	// Arrives reports whether the predictor leads to an answer.
	Arrives(ctx context.Context, affine *Direction) bool
	// Advance moves its other variables.
	Advance(d *Direction) error
}

// Direction is a Newton direction with the lengths of its steps.
type Direction struct {
	// Slot is 0 or 1.
	Slot                 int
	Slack, Dual          []float64
	PrimalStep, DualStep float64
	// Mu is the mean product after the longest steps that keep all pairs positive.
	Mu float64
}

// Rule chooses the step of an iteration.
type Rule interface {
	// Step returns nil if the system has arrived.
	Step(ctx context.Context, l *Loop) (*Direction, error)
}

// Loop holds the pairs of an iterate.
type Loop struct {
	System
	Team        *parallel.Team
	Slack, Dual []float64
	// Mu is their mean product.
	Mu float64

	aim        []float64
	directions [2]Direction
}

// Resize makes room for so many pairs, all zero.
func (l *Loop) Resize(pairs int) {
	l.Slack, l.Dual, l.aim = kernel.Zeros(l.Slack, pairs), kernel.Zeros(l.Dual, pairs), kernel.Zeros(l.aim, pairs)
	l.directions = [2]Direction{{Slot: 0}, {Slot: 1}}
}

// Gap returns Σ s·z, which is the duality gap of a feasible point.
func (l *Loop) Gap() float64 { return kernel.Dot(l.Slack, l.Dual) }

// Run iterates until the system says to stop.
func (l *Loop) Run(ctx context.Context, rule Rule) error {
	for {
		l.Mu = l.Gap() / float64(max(1, len(l.Slack)))
		if done, err := l.Check(ctx); done || err != nil {
			return err
		}
		if err := l.Factor(ctx); err != nil {
			return err
		}
		d, err := rule.Step(ctx, l)
		if d == nil || err != nil {
			return err
		}
		if err := l.Advance(d); err != nil {
			return err
		}
		l.each(func(from, to int) {
			kernel.Axpy(l.Slack[from:to], d.PrimalStep, d.Slack[from:])
			kernel.Axpy(l.Dual[from:to], d.DualStep, d.Dual[from:])
		})
	}
}

// pairCost is about what a pass over one pair takes, in simple operations.
const pairCost = 2

func (l *Loop) each(run func(from, to int)) { l.Team.For(len(l.Slack), pairCost, run) }

// Towards returns the direction that aims every product at mu.
func (l *Loop) Towards(ctx context.Context, mu float64) (*Direction, error) {
	l.each(func(from, to int) {
		for p := from; p < to; p++ {
			l.aim[p] = mu
		}
	})
	return &l.directions[0], l.solve(ctx, &l.directions[0])
}

// solve finds the direction of the present aim, with its longest steps.
func (l *Loop) solve(ctx context.Context, d *Direction) error {
	if err := l.Solve(ctx, d, l.aim); err != nil {
		return err
	}
	type sums struct{ primalRatio, dualRatio, primal, dual, both float64 }
	parts := make([]sums, l.Team.Parts(pairCost*len(l.Slack)))
	l.Team.Split(len(l.Slack), len(parts), func(part, from, to int) {
		s, z, ds, dz := l.Slack[from:to], l.Dual[from:to], d.Slack[from:to], d.Dual[from:to]
		parts[part] = sums{kernel.MinRatio(ds, s), kernel.MinRatio(dz, z), kernel.Dot(ds, z), kernel.Dot(dz, s), kernel.Dot(ds, dz)}
	})
	var all sums
	for _, p := range parts {
		all = sums{min(all.primalRatio, p.primalRatio), min(all.dualRatio, p.dualRatio), all.primal + p.primal, all.dual + p.dual, all.both + p.both}
	}
	d.PrimalStep, d.DualStep = 1/max(1, -all.primalRatio), 1/max(1, -all.dualRatio)
	change := d.PrimalStep*all.primal + d.DualStep*all.dual + d.PrimalStep*d.DualStep*all.both
	if d.Mu = max(0, l.Mu+change/float64(max(1, len(l.Slack)))); math.IsNaN(d.Mu) || math.IsInf(d.Mu, 0) {
		return verdict.ErrStalled
	}
	return nil
}
