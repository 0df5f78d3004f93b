// Package rcd minimises the regularised risk
//
//	P(w) = (1/n)·Σ φᵢ(xᵢ·w) + (λ/2)·‖w‖²
//
// by randomised coordinate descent on it (NSync) or on its dual (Quartz),
//
//	D(α) = −(1/n)·Σ φᵢ*(−αᵢ) − ‖Xᵀα‖²/(2λn²),
//
// as Csiba and Richtárik state them in "Coordinate Descent Face-Off: Primal or Dual?". At the
// optimum w = Xᵀα/(λn), and αᵢ is minus the derivative of φᵢ.
package rcd

import (
	"context"
	"math"
	"time"

	"github.com/sparselp/sparselp/internal/csr"
	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/internal/parallel"
	"github.com/sparselp/sparselp/internal/sampling"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Problem is a risk to minimise.
type Problem struct {
	X *sparse.Matrix
	// Y is ±1, or any number for the squared loss.
	Y      []float64
	Loss   Loss
	Lambda float64
}

// Condition returns β/(λn), by which the face-off weighs a coordinate's squared norm.
func (p *Problem) Condition() float64 { return p.Loss.smoothness() / (p.Lambda * float64(len(p.Y))) }

// Settings say how to solve a problem.
type Settings struct {
	Dual, Uniform bool
	Tolerance     float64
	MaxPasses     int
	Threads       int
	Seed          uint64
	// Progress, if set, hears of every check if Verbose, and otherwise of a few a second.
	Progress func(lp.Summary)
	Verbose  bool
}

// side is one of the two methods.
type side interface {
	// coordinates has a row per coordinate.
	coordinates() *sparse.Matrix
	update(coordinates []int32)
	// point returns the weights with their scores, and a dual point with its image Xᵀα/(λn).
	point() (w, scores, alpha, image []float64)
}

const (
	// idleChecks is how many checks in a row may fail to lower the gap.
	idleChecks     = 50
	reportInterval = 200 * time.Millisecond
)

// Solve returns the best weights found. An iteration is a pass: as many steps as read, on average,
// as many entries as X has.
func Solve(ctx context.Context, p *Problem, settings Settings) ([]float64, lp.Summary) {
	team := parallel.NewTeam(settings.Threads)
	defer team.Close()
	base := state{Problem: p, team: team, x: csr.View(p.X)}
	var s side
	name := "nsync"
	if settings.Dual {
		s, name = newQuartz(base), "quartz"
	} else {
		s = newNSync(base)
	}
	weights, draws := chances(s.coordinates(), p.Condition(), settings.Uniform)
	random, best := sampling.NewSource(settings.Seed, 0), progress{Summary: lp.Summary{Solver: name, Objective: math.Inf(1), Gap: 1}}
	best.nextReport = time.Now().Add(reportInterval)
	var order []int32
	for due := 0; ; best.Iterations++ {
		stop := ctx.Err() != nil || settings.MaxPasses > 0 && best.Iterations >= settings.MaxPasses
		if stop || best.Iterations >= due {
			due = best.check(p, s, settings)
			if best.Gap <= settings.Tolerance || stop || best.idle > idleChecks {
				return best.w, best.finish(ctx, settings.Tolerance, stop)
			}
		}
		order = random.Draw(order, weights, draws)
		s.update(order)
	}
}

// chances returns how likely each coordinate is to be drawn, and how many draws make a pass.
func chances(coordinates *sparse.Matrix, condition float64, uniform bool) (weights []float64, draws int) {
	n, _ := coordinates.Dims()
	weights = make([]float64, n)
	total, cost := 0.0, 0.0
	for i := range weights {
		_, value := coordinates.Row(i)
		if weights[i] = 1; !uniform {
			weights[i] += condition * kernel.Dot(value, value)
		}
		total, cost = total+weights[i], cost+weights[i]*float64(1+len(value))
	}
	return weights, int(math.Round(float64(n+coordinates.NonZeros()) * total / max(cost, 1)))
}

// state is what both sides start from.
type state struct {
	*Problem
	team *parallel.Team
	x    *csr.Rows
}
