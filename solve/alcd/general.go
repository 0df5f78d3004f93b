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
	// cheapRounds is the length of the paper's first phase, in which a subproblem gets cheapPasses
	// passes over the matrix. Section 4.1 asks for a constant multiple of its size, and gives no values.
	cheapRounds, cheapPasses = 60, 2
	// cheapCheckInterval spaces the checks of that phase, since each costs about as much as a round.
	cheapCheckInterval = 10
	// patientSweeps is how many sweeps a subproblem gets before Newton-CG joins in, and
	// maxSubproblemSweeps how many before it is left unsolved.
	patientSweeps       = 30
	maxSubproblemSweeps = 4 * patientSweeps
	// proximity over η is the weight of the proximal term on z, which keeps every subproblem strongly
	// convex. It is a round value, small beside the scaled data.
	proximity = 1e-4
	// leastProximity replaces it in Plain, whose paper has no such term. It keeps a Newton step finite
	// where no row binds.
	leastProximity = 1e-10
	// idleRounds is how many checks may pass before the error falls to progressRatio of its best
	// value. Both are lenient, since a stall ends the solve.
	idleRounds, progressRatio = 300, 0.99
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
		if !cheap || round%cheapCheckInterval == cheapCheckInterval-1 {
			if done, err := g.check(); done || err != nil {
				return err
			}
		}
		g.updateMultipliers(!cheap)
	}
	return verdict.ErrStalled
}

// check offers the point, and then tries its last step as a ray.
func (g *general) check() (done bool, err error) {
	if g.monitor.Offer(g.point()) {
		return true, nil
	}
	g.patience.Observe(g.monitor.Distance(), progressRatio)
	return false, g.monitor.Refute(g.rays())
}

// minimise solves one subproblem to its precision, or if cheap is set, within a budget of work.
func (g *general) minimise(ctx context.Context, cheap bool) error {
	g.ridge, g.solved = proximity/g.eta, false
	if g.plain {
		g.ridge = leastProximity / g.eta
	}
	g.refresh()
	g.descent.activateAll()
	for sweeps, totalWork := 1, 0; sweeps <= maxSubproblemSweeps; sweeps++ {
		fullSweep := g.descent.allActive()
		gradientNorm, work := g.descent.sweep()
		totalWork += work
		if cheap && totalWork > cheapPasses*(g.b.NonZeros()+len(g.z)) || ctx.Err() != nil {
			break
		}
		if gradientNorm <= g.precision() {
			g.solved = fullSweep
			if fullSweep {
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
			g.monitor.InnerIterations += steps
			if err != nil {
				return err
			}
			g.monitor.Glimpse(g.point)
		}
	}
	return ctx.Err()
}

const (
	// inexactness is a subproblem's allowed error relative to the outer step: one order of magnitude less.
	inexactness = 0.1
	// finestPrecision is a round floor near the rounding level of the scaled problem's gradients.
	finestPrecision = 1e-13
)

// precision is the norm of the projected gradient at which a subproblem counts as solved. That norm
// is the multipliers' infeasibility, so it need only be small beside their step.
func (g *general) precision() float64 {
	return max(
		inexactness*floats.Distance(g.multiplier, g.lastMultiplier, 2)/max(1, math.Sqrt(g.eta)),
		inexactness*g.ridge*floats.Distance(g.z, g.centre, 2),
		finestPrecision,
	)
}

const (
	// wantedDecrease is the ratio by which a round must cut the infeasibility, or η rises by etaFactor.
	// The paper gives the rule, but no values.
	wantedDecrease, etaFactor = 0.3, 2
	// minEta and maxEta are round safeguards against a penalty that runs away.
	minEta, maxEta = 1e-6, 1e8
)

// updateMultipliers takes the proximal step. In the second phase it raises the penalty when the
// infeasibility falls too slowly, and lowers it when the subproblems grow too hard.
func (g *general) updateMultipliers(adapt bool) {
	infeasibility := floats.Distance(g.multiplier, g.lastMultiplier, 2) / g.eta
	copy(g.lastMultiplier, g.multiplier)
	copy(g.centre, g.z)
	switch {
	case !adapt || g.plain && !g.solved:
	case !g.solved:
		g.eta = max(g.eta/etaFactor, minEta)
	case infeasibility > wantedDecrease*g.infeasibility:
		g.eta = min(etaFactor*g.eta, maxEta)
	}
	g.infeasibility = infeasibility
}

func (g *general) point() (x, y []float64) { return g.form.Restore(g.sides(g.z, g.multiplier)) }

// rays returns the last outer step, which tends to a ray if there is no optimum.
func (g *general) rays() (x, y []float64) {
	moveZ, moveMultiplier := slices.Clone(g.z), slices.Clone(g.multiplier)
	floats.Sub(moveZ, g.centre)
	floats.Sub(moveMultiplier, g.lastMultiplier)
	return g.form.RestoreRays(g.sides(moveZ, moveMultiplier))
}

// sides returns the coordinates and the multipliers as the primal and the dual point.
func (g *general) sides(z, multiplier []float64) (x, y []float64) {
	if g.side == Dual {
		return multiplier, z
	}
	return z, multiplier
}
