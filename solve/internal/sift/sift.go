package sift

import (
	"context"
	"errors"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/barrier"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

type sifter struct {
	barrier.Task
	monitor *monitor.Monitor
	units   form.Units
	a       *csr.Rows

	// at is the point on the whole form. An idle weight keeps its value there, and an idle score its slope.
	at form.Point
	// members lists the working set, and inside marks it.
	members []int32
	inside  []bool
	// tilt is what the idle scores add to the slope of each weight, and tilted the slopes that it was made from.
	tilt, tilted []float64
	// constant is the sum of the constants of all scores' tangents, with the flattest for those that are inside.
	constant float64
	pricing
	maxima
	sample

	// iterations and work count what all runs have done, and wholeWork estimates an iteration on the whole form.
	iterations      int
	work, wholeWork float64
}

// errRevise ends a run whose working set is to change.
var errRevise = errors.New("the working set has changed")

// leastWork is the cost of an iteration, in simple operations, below which a working set has nothing to gain.
const leastWork = 300_000

// Solve runs the method.
func Solve(ctx context.Context, m *monitor.Monitor, task barrier.Task) error {
	s := &sifter{Task: task, monitor: m, units: task.FindUnits(ctx, m.Team), a: csr.View(task.A)}
	if cones := worthGrouping(task.Form); cones != nil {
		if err := s.siftGroups(ctx, cones); !errors.Is(err, verdict.ErrStalled) {
			return err
		}
		m.Logf("ipm: the working set of groups has not settled; beginning again on the whole")
	} else if mayPay(task.Form) {
		if err := s.sift(ctx); !errors.Is(err, verdict.ErrStalled) || len(s.members) == s.Funcs.Len() && s.rebuilds == 0 {
			return err
		}
		m.Logf("ipm: the working set has not settled; beginning again on the whole")
	}
	run, err := barrier.New(ctx, m, task, s.units, barrier.Options{})
	if err != nil {
		return err
	}
	return run.Finish(run.Run(ctx))
}

// mayPay reports a form that is large, and that has rows of data or one side far longer than the other. Otherwise most
// of its arguments matter, or the factor costs no less without them.
func mayPay(f *form.Form) bool {
	const dataEntries, longer = 4, 8
	return entryWork*f.A.NonZeros()+argumentWork*f.Funcs.Len() >= leastWork &&
		(f.A.NonZeros() >= dataEntries*f.Funcs.Len() && !mostlyLinks(f) || longer*min(f.Weights(), f.Scores()) <= f.Funcs.Len())
}

// mostlyLinks reports that most scores only link a few weights, as differences do. The slope of a weight that is left out then
// depends on theirs, which nothing decides, and so it soon comes back.
func mostlyLinks(f *form.Form) bool {
	const linked = 3
	links := 0
	for i := range f.Scores() {
		if index, _ := f.A.Row(i); len(index) <= linked {
			links++
		}
	}
	return 4*links > 3*f.Scores() && 2*links > f.Weights()
}

// entryWork and argumentWork are about what an iteration takes for each, but for its factor.
const entryWork, argumentWork = 8, 80

func (s *sifter) sift(ctx context.Context) error {
	n := s.Funcs.Len()
	s.inside, s.wholeWork = slices.Repeat([]bool{true}, n), float64(entryWork*s.A.NonZeros()+argumentWork*n)
	var last *barrier.Solver
	err := s.start(ctx)
	for err == nil {
		var run *barrier.Solver
		if run, err = s.restricted(ctx, last); err != nil {
			return err
		}
		if err = run.Run(ctx); !errors.Is(err, errRevise) {
			return run.Finish(err)
		}
		last, err = run, nil
		s.rebuilds++
	}
	return err
}

const (
	// wholeIterations is how many iterations on the whole form the working sets may cost.
	wholeIterations = 30
	// mostIterations and mostIdle end a run that goes round in circles.
	mostIterations, mostIdle = 150, 8
)

// review prices the idle arguments after an iteration.
func (s *sifter) review(run *barrier.Solver) error {
	s.iterations++
	if len(s.members) == s.Funcs.Len() {
		s.wholeWork = float64(run.Work())
		if !s.worthShrinking(run) {
			return nil
		}
		s.prepare()
	} else {
		s.wholeWork = max(s.wholeWork, float64(run.Work()))
		if s.work += float64(run.Work()); s.work > wholeIterations*s.wholeWork || s.iterations > mostIterations || run.Idle() > mostIdle {
			return verdict.ErrStalled
		}
	}
	strays := s.priceStep(run)
	if s.factors != nil && s.sampleIsFitted(run) {
		s.takeBand(run)
		return errRevise
	}
	shrinks := s.factors == nil && s.worthShrinking(run)
	if strays == 0 && !shrinks {
		return nil
	}
	s.choose(run, shrinks || s.factors == nil && s.mayShrink(run))
	return errRevise
}
