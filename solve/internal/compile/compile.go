// Package compile takes the monitor's problem to its lifted form, runs the interior-point method there, and brings
// each point back to be judged on the problem as given.
package compile

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/lift"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/maxipm"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/sift"
)

// Model is a lifted form with the way back.
type Model struct {
	barrier.Task
	// Losses is set if the form has nothing but losses and ℓ₁ penalties, and that was asked.
	Losses *form.Losses
	// Sided is set, on the same terms, if it is a multiclass hinge with other terms beside it.
	Sided *form.Sided
	// changed says that the form is not just the problem as given.
	changed bool
}

// Problem compiles the monitor's problem, and looks for a sum of losses in it if asked.
func Problem(ctx context.Context, m *monitor.Monitor, findLosses bool) (*Model, error) {
	return lifted(ctx, m, lift.Full, findLosses)
}

func lifted(ctx context.Context, m *monitor.Monitor, depth lift.Depth, findLosses bool) (*Model, error) {
	huge := math.Inf(1)
	if depth == lift.Full {
		huge = monitor.HugeBound
	}
	f, solution, err := written(ctx, m, huge)
	if err != nil {
		return nil, err
	}
	model := &Model{}
	var enough func(lift.Stage, *form.Form) bool
	if findLosses {
		enough = model.take
	}
	l := &lift.Lifted{Form: f}
	// A model's own statement has no spelling to remove.
	if !findLosses || !model.takeStated(monitor.Declared(m).Statement) {
		if l, err = lift.Lift(ctx, f, depth, enough); err != nil {
			return nil, err
		}
	}
	model.Form, model.changed = l.Form, l.Form != f || monitor.HasHugeBound(m.Problem)
	monitor.Describe(m, l.Form)
	model.Restore = func(p form.Point) (x, y []float64) { return solution(l.Restore(m.Team, p)) }
	return model, nil
}

// A hinge with sides starts with a dense factor of all its weights, which mostSidedWeights keeps to a fraction of a second.
// Beyond cheapSidedWeights, a factor on the side of the scores is the better if they are fewer.
const mostSidedWeights, cheapSidedWeights = 4000, 300

// sided returns what read does, if the loop for a hinge with sides suits the form.
func sided(f *form.Form, read func() *form.Sided) *form.Sided {
	if f.Weights()-len(f.Maxima().Levels) > mostSidedWeights {
		return nil
	}
	if s := read(); s != nil && s.Weights() <= max(cheapSidedWeights, len(s.Label)*s.Classes) {
		return s
	}
	return nil
}

// take reports a form that the loops for losses take.
func (model *Model) take(stage lift.Stage, f *form.Form) bool {
	// What looks like sides at the first stage may be only the spelling of a penalty.
	if model.Losses = f.AsLosses(); model.Losses == nil && stage != lift.Unspelt {
		model.Sided = sided(f, f.AsSided)
	}
	return model.Losses != nil || model.Sided != nil
}

// takeStated reports a statement that the loops for losses take as it is.
func (model *Model) takeStated(s *form.Statement) bool {
	switch {
	case s == nil:
	case s.Hinge == nil:
		model.Losses = s.AsLosses()
	default:
		model.Sided = sided(s.Form, s.AsSided)
	}
	return model.Losses != nil || model.Sided != nil
}

// written returns the form that a problem declares, or else that of its matrix.
func written(ctx context.Context, m *monitor.Monitor, huge float64) (*form.Form, func(form.Point) (x, y []float64), error) {
	switch declared := monitor.Declared(m); {
	case declared.Statement != nil:
		return declared.Statement.Form, declared.Statement.Solution, nil
	case declared.Losses != nil && declared.Losses.Classes == 2:
		f, solution := form.OfLosses(declared.Losses)
		return f, solution, nil
	}
	f, err := form.Write(ctx, m.Problem, huge)
	return f, func(p form.Point) (x, y []float64) { return f.Solution(m.Problem, p) }, err
}

// Solve compiles the monitor's problem, and solves it as [Model.Solve] does.
func Solve(ctx context.Context, m *monitor.Monitor, options barrier.Options) error {
	model, err := Problem(ctx, m, false)
	if err != nil {
		return err
	}
	return model.Solve(ctx, m, options)
}

// nearlySolved is the distance within which a stall is more likely from rounding than from a lack of any optimum.
const nearlySolved = 1e-3

// Solve runs the interior-point method. After a stall it tries the problem with less lifted, and looks for a ray.
func (model *Model) Solve(ctx context.Context, m *monitor.Monitor, options barrier.Options) error {
	again := func(ctx context.Context, m *monitor.Monitor, options barrier.Options) error {
		if !model.changed || monitor.Rough(m) {
			return verdict.ErrStalled
		}
		m.Logf("ipm: stalled at iteration %d; beginning again on the rows as they were written", m.Iterations())
		return runPlainly(ctx, m, options)
	}
	err, rescues := model.run(ctx, m, options), []func(context.Context, *monitor.Monitor, barrier.Options) error{diagnose, again}
	if m.Distance() < nearlySolved {
		slices.Reverse(rescues)
	}
	for _, rescue := range rescues {
		if errors.Is(err, verdict.ErrStalled) {
			err = rescue(ctx, m, options)
		}
	}
	return err
}

func (model *Model) run(ctx context.Context, m *monitor.Monitor, options barrier.Options) error {
	return model.proved(ctx, m, func(task barrier.Task) error {
		if options.Linear == barrier.Cholesky && !options.LongStep {
			return sift.Solve(ctx, m, task)
		}
		return barrier.Solve(ctx, m, task, options)
	})
}

// SolveSided runs the loop for a multiclass hinge with sides, which the model must be.
func (model *Model) SolveSided(ctx context.Context, m *monitor.Monitor) error {
	return model.proved(ctx, m, func(task barrier.Task) error { return maxipm.SolveSided(ctx, m, model.Sided, task.Restore) })
}

// proved runs an engine, and then proves the last point that it offered.
func (model *Model) proved(ctx context.Context, m *monitor.Monitor, engine func(barrier.Task) error) error {
	task, slopes := model.Task, []float64(nil)
	task.Restore = func(p form.Point) (x, y []float64) {
		slopes = append(slopes[:0], p.Slope...)
		return model.Restore(p)
	}
	err := engine(task)
	if err == nil && m.Problem.Certifier == nil && !monitor.Rough(m) {
		model.prove(ctx, m, slopes)
	}
	return err
}

// prove makes the duals of a solved problem feasible, so that its bound is strict, where the form allows that.
func (model *Model) prove(ctx context.Context, m *monitor.Monitor, slopes []float64) {
	prover := model.NewProver(m.Team)
	prover.Context, prover.MostHeld = ctx, mostHeld
	if bound := prover.Bound(slopes); !math.IsInf(bound, 0) {
		_, y := model.Restore(form.Point{Value: make([]float64, len(slopes)), Slope: slopes})
		monitor.Tighten(m, y, bound)
	}
}

// mostHeld is the most weights whose dual constraints are mended by a linear system, for a problem that has asked for no proof.
// More would cost several iterations.
const mostHeld = 500

func runPlainly(ctx context.Context, m *monitor.Monitor, options barrier.Options) error {
	model, err := lifted(ctx, m, lift.Light, false)
	if err != nil {
		return err
	}
	return barrier.Solve(ctx, m, model.Task, options)
}
