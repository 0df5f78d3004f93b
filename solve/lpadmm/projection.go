package lpadmm

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// projection finds the point (x, A·x) that is nearest to (ux, ur), with the rows weighted by K.
type projection interface {
	// project sets vx and vr to twice the step to that point. An iterative solve aims for an error of
	// errorShare times accuracy.
	project(ctx context.Context, vx, vr, ux, ur []float64, accuracy float64) error
}

// closedForm serves A·Aᵀ = multiple·I, for which the system on the rows' side is diagonal.
type closedForm struct {
	a    lp.Operator
	team *parallel.Team
	// moveRates and multiplierRates, times a row's residual, give its vr and its multiplier.
	moveRates, multiplierRates []float64
	multiplier                 []float64
}

func newClosedForm(a lp.Operator, team *parallel.Team, multiple float64, weights []float64) *closedForm {
	c := &closedForm{a: a, team: team.Streaming(len(weights)), multiplier: make([]float64, len(weights))}
	for _, weight := range weights {
		move := 2 / (1 + multiple*weight)
		c.moveRates, c.multiplierRates = append(c.moveRates, move), append(c.multiplierRates, -weight*move)
	}
	return c
}

func (c *closedForm) project(_ context.Context, vx, vr, ux, ur []float64, _ float64) error {
	c.a.Mul(vr, ux)
	c.team.For(len(vr), 2, func(from, to int) {
		vr, ur, moveRates, multiplierRates, multiplier := vr[from:to], ur[from:to], c.moveRates[from:to], c.multiplierRates[from:to], c.multiplier[from:to]
		for i, v := range vr {
			vr[i], multiplier[i] = moveRates[i]*(v-ur[i]), multiplierRates[i]*(v-ur[i])
		}
	})
	c.a.MulT(vx, c.multiplier)
	return nil
}

// onRange serves G = AᵀA for A·Aᵀ = multiple·I, with one weight for all rows. G is then that multiple of a
// projector, so only the part of ux in its range moves.
type onRange struct {
	gram             lp.Operator
	multiple, weight float64
}

func (p onRange) project(_ context.Context, vx, vr, ux, ur []float64, _ float64) error {
	rate := p.weight / (1 + p.weight*p.multiple*p.multiple)
	p.gram.Mul(vr, ux)
	p.gram.Mul(vx, ur)
	kernel.Axpy(vx, -p.multiple, vr)
	kernel.Scale(vx, 2*rate, vx)
	kernel.Axpy(vr, p.multiple/2, vx)
	twiceTheWay(vr, ur, vr)
	return nil
}

// factored solves with K⁻¹ + A·Aᵀ, or with I + AᵀKA if that is smaller.
type factored struct {
	factor.Preconditioned
	onRows        bool
	weights       []float64
	cg            factor.CG
	rhs, solution []float64
}

func newFactored(ctx context.Context, m *monitor.Monitor, f *standard.Form, weights []float64) (p *factored, cost int) {
	rows, cols := f.A.Dims()
	p = &factored{onRows: rows <= cols, weights: weights}
	ones := slices.Repeat([]float64{1}, cols)
	p.Normal = &factor.Normal{B: csr.View(f.A), Diagonal: ones, Weights: weights, Team: m.Team}
	if p.onRows {
		p.Normal = &factor.Normal{B: csr.View(f.Transposed), Diagonal: make([]float64, rows), Weights: ones, Team: m.Team}
		for i, weight := range weights {
			p.Diagonal[i] = 1 / weight
		}
	}
	p.rhs, p.solution = make([]float64, p.B.Cols), make([]float64, p.B.Cols)
	p.Inverse, cost = factor.Direct(ctx, p.Normal)
	return p, cost
}

func (p *factored) project(ctx context.Context, vx, vr, ux, ur []float64, _ float64) error {
	if p.onRows {
		p.B.MulT(p.Team, p.rhs, ux, 1)
		kernel.Axpy(p.rhs, -1, ur)
		err := p.solve(ctx)
		for i, v := range p.solution {
			vr[i], p.solution[i] = 2*p.Diagonal[i]*v, -2*v
		}
		p.B.Mul(p.Team, vx, p.solution, 1)
		return err
	}
	for i, weight := range p.weights {
		vr[i] = weight * ur[i]
	}
	p.B.MulT(p.Team, p.rhs, vr, 1)
	kernel.Axpy(p.rhs, 1, ux)
	err := p.solve(ctx)
	p.B.Mul(p.Team, vr, p.solution, 1)
	twiceTheWay(vx, ux, p.solution)
	twiceTheWay(vr, ur, vr)
	return err
}

// refineReduction and refineSteps are round limits on the refinement of an inexact factorisation.
// The reduction is tight, since the iteration takes this projection to be exact.
const refineReduction, refineSteps = 1e-12, 20

func (p *factored) solve(ctx context.Context) error {
	if factor.Exact(p.Inverse) {
		p.Precondition(p.solution, p.rhs)
		return nil
	}
	_, err := p.cg.Solve(ctx, p.Preconditioned, p.solution, p.rhs, refineReduction, refineSteps)
	return err
}

// twiceTheWay sets dst, which may alias to, to 2·(to − from).
func twiceTheWay(dst, from, to []float64) {
	kernel.Scale(dst, 2, to)
	kernel.Axpy(dst, -2, from)
}

const (
	// errorShare is an iterative projection's allowed error, relative to the last fixed-point residual,
	// so that the errors shrink as the method converges. It is a round, cautious value.
	errorShare = 1e-3
	// maxCGSteps is a round cap on one projection. The next one goes on from where it stopped.
	maxCGSteps = 200
	// tinySquare, near the least normal float64, only prevents a division by zero.
	tinySquare = 1e-300
)

// iterative solves with I + AᵀKA by conjugate gradients, from its last solution.
type iterative struct {
	factor.Identity
	monitor                        *monitor.Monitor
	a                              lp.Operator
	weights, image, x, rhs, change []float64
	cg                             factor.CG
}

func newIterative(m *monitor.Monitor, a lp.Operator, weights []float64) *iterative {
	rows, cols := a.Dims()
	return &iterative{monitor: m, a: a, weights: weights, image: make([]float64, rows), x: make([]float64, cols), rhs: make([]float64, cols), change: make([]float64, cols)}
}

// Mul implements factor.System.
func (p *iterative) Mul(dst, x []float64) {
	p.a.Mul(p.image, x)
	for i, weight := range p.weights {
		p.image[i] *= weight
	}
	p.a.MulT(dst, p.image)
	kernel.Axpy(dst, 1, x)
}

func (p *iterative) project(ctx context.Context, vx, vr, ux, ur []float64, accuracy float64) error {
	p.a.Mul(vr, p.x)
	for i, weight := range p.weights {
		vr[i] = weight * (ur[i] - vr[i])
	}
	p.a.MulT(p.rhs, vr)
	kernel.Axpy(p.rhs, 1, ux)
	kernel.Axpy(p.rhs, -1, p.x)
	reduction := errorShare * min(1, accuracy/math.Sqrt(kernel.Dot(p.rhs, p.rhs)+tinySquare))
	steps, err := p.cg.Solve(ctx, p, p.change, p.rhs, reduction, maxCGSteps)
	p.monitor.InnerIterations += steps
	kernel.Axpy(p.x, 1, p.change)
	p.a.Mul(vr, p.x)
	twiceTheWay(vx, ux, p.x)
	twiceTheWay(vr, ur, vr)
	return err
}
