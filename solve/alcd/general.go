package alcd

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

const (
	// cheapRounds is the length of the first phase, in which a subproblem gets a fixed amount of work.
	cheapRounds = 60
	// patientSweeps is how many sweeps a subproblem gets before Newton's method takes over.
	patientSweeps = 30
	// proximity over η is the weight that holds the coordinates near their last values. It keeps
	// every subproblem bounded and its Hessian invertible.
	proximity = 1e-4
	// leastProximity stands in for none. It keeps a Newton step finite where no row binds.
	leastProximity = 1e-10
	// idleRounds is how many rounds of the second phase may pass without a better point.
	idleRounds = 300
)

// general is the augmented Lagrangian method on a prepared problem: the paper's Algorithm 1.
type general struct {
	subproblem
	monitor *monitor.Monitor
	form    *standard.Form
	side    Side
	// plain leaves out what the paper does not have.
	plain   bool
	descent descent
	newton  newton
	// usingNewton says that coordinate descent has handed over, and solved that the last
	// subproblem reached its precision.
	usingNewton, solved bool
	infeasibility       float64
	patience            verdict.Patience
}

func newGeneral(m *monitor.Monitor, form *standard.Form, side Side, start *lp.Solution) *general {
	if side == EitherSide {
		side = pick(m, form.A, 1)
	}
	g := &general{monitor: m, form: form, side: side, infeasibility: math.Inf(1)}
	x, y := form.Start(start)
	g.subproblem = subproblem{b: form.Transposed, sign: -1, f: form.Columns, h: form.Rows, z: x, lastMultiplier: y}
	if side == Dual {
		g.subproblem = subproblem{b: form.A, sign: 1, f: form.Rows, h: form.Columns, z: y, lastMultiplier: x}
	}
	g.centre, g.shifted, g.multiplier, g.binding = slices.Clone(g.z), slices.Clone(g.lastMultiplier), slices.Clone(g.lastMultiplier), slices.Clone(g.lastMultiplier)
	// With entries near one, this gives the average coordinate a curvature near one.
	g.eta = math.Sqrt(float64(len(g.z)+1) / float64(g.b.NonZeros()+1))
	g.descent = descent{subproblem: &g.subproblem, random: sampling.NewSource(m.Seed, 0)}
	g.newton = newton{subproblem: &g.subproblem}
	return g
}

func (g *general) solve(ctx context.Context) error {
	err := g.run(ctx)
	if err != nil && !errors.Is(err, monitor.ErrRefuted) {
		g.monitor.Offer(g.point())
	}
	return err
}

func (g *general) run(ctx context.Context) error {
	for round := 0; g.patience.Idle < idleRounds; round++ {
		if err := g.monitor.Next(ctx); err != nil {
			return err
		}
		cheap := round < cheapRounds
		if err := g.minimise(ctx, cheap); err != nil {
			return err
		}
		if !cheap || round%10 == 9 {
			if done, err := g.check(); done || err != nil {
				return err
			}
		}
		g.updateMultipliers(!cheap)
	}
	return verdict.ErrStalled
}

// check offers the point, and then its last move as a ray.
func (g *general) check() (done bool, err error) {
	if g.monitor.Offer(g.point()) {
		return true, nil
	}
	g.patience.Observe(g.monitor.Distance(), 0.99)
	return false, g.monitor.Refute(g.rays())
}

// minimise solves one subproblem: cheaply, or until its slopes are small beside the multipliers' move.
func (g *general) minimise(ctx context.Context, cheap bool) error {
	g.ridge, g.solved = proximity/g.eta, false
	if g.plain {
		g.ridge = leastProximity / g.eta
	}
	g.refresh()
	g.descent.activateAll()
	for sweeps, spent := 1, 0; sweeps <= 4*patientSweeps; sweeps++ {
		whole := g.descent.allActive()
		slopes, work := g.descent.sweep()
		if spent += work; cheap && spent > 2*(g.b.NonZeros()+len(g.z)) || ctx.Err() != nil {
			break
		}
		if slopes <= g.precision() {
			if g.solved = whole; whole {
				break
			}
			g.descent.activateAll()
			continue
		}
		if !cheap && !g.usingNewton && sweeps == patientSweeps {
			g.usingNewton = true
			g.monitor.Logf("alcd: coordinate descent has slowed at iteration %d; handing over to projected Newton-CG", g.monitor.Iterations())
		}
		if g.usingNewton {
			steps, err := g.newton.step(ctx)
			if g.monitor.InnerIterations += steps; err != nil {
				return err
			}
			g.monitor.Glimpse(g.point)
		}
	}
	return ctx.Err()
}

// precision is the slope at which a subproblem counts as solved. The slopes are what the
// multipliers' own constraints are violated by, so they need only be small beside their move.
func (g *general) precision() float64 {
	return max(0.1*floats.Distance(g.multiplier, g.lastMultiplier, 2)/max(1, math.Sqrt(g.eta)), 0.1*g.ridge*floats.Distance(g.z, g.centre, 2), 1e-13)
}

// updateMultipliers takes the proximal step. In the second phase it raises the penalty when the
// infeasibility falls too slowly, and lowers it when the subproblems grow too hard.
func (g *general) updateMultipliers(adapt bool) {
	infeasibility := floats.Distance(g.multiplier, g.lastMultiplier, 2) / g.eta
	copy(g.lastMultiplier, g.multiplier)
	copy(g.centre, g.z)
	switch {
	case !adapt || g.plain && !g.solved:
	case !g.solved:
		g.eta = max(g.eta/2, 1e-6)
	case infeasibility > 0.3*g.infeasibility:
		g.eta = min(2*g.eta, 1e8)
	}
	g.infeasibility = infeasibility
}

func (g *general) point() (x, y []float64) { return g.form.Restore(g.sides(g.z, g.multiplier)) }

func (g *general) rays() (x, y []float64) {
	moveZ, moveMultiplier := slices.Clone(g.z), slices.Clone(g.multiplier)
	floats.Sub(moveZ, g.centre)
	floats.Sub(moveMultiplier, g.lastMultiplier)
	return g.form.RestoreRays(g.sides(moveZ, moveMultiplier))
}

func (g *general) sides(z, multiplier []float64) (x, y []float64) {
	if g.side == Dual {
		return multiplier, z
	}
	return z, multiplier
}
