package rcd

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

const (
	// idleChecks is how many checks in a row may fail to lower the gap. Random descent has runs of ten or so.
	idleChecks = 50
	// longestWait is the most passes between two checks, which then cost about 1%.
	longestWait = 100
	// patientPasses may go by with no bound above zero, as they do at a tiny λ. It is a round value.
	patientPasses = 100_000
)

// errSlow ends a descent that Newton's method should finish.
var errSlow = errors.New("the descent is slow")

// progress holds the best weights and the best bound so far, and schedules the checks of the gap.
type progress struct {
	state
	bracket  verdict.Bracket
	reporter verdict.Reporter
	w        []float64

	solver                                     string
	tolerance                                  float64
	iterations, innerIterations, maxIterations int
	// remaining is how many more iterations the last rate would need.
	remaining                    float64
	longestWait, lastCheck, idle int
}

func newProgress(base state, settings solve.Settings, solver string) *progress {
	b := &progress{
		state: base, solver: solver, tolerance: cmp.Or(settings.Tolerance, solve.DefaultTolerance), maxIterations: cmp.Or(settings.MaxIterations, math.MaxInt),
		reporter: verdict.NewReporter(settings.Progress, settings.Verbose), longestWait: longestWait,
	}
	b.bracket = verdict.NewBracket(b.tolerance)
	// No loss is negative.
	b.bracket.Raise(0)
	return b
}

// follow runs a method until the gap is closed, or else returns what ended it.
func (b *progress) follow(ctx context.Context, m iteration, slow func() bool) error {
	for due, failed := b.iterations, false; ; b.iterations++ {
		ending := ctx.Err()
		if ending == nil && b.iterations >= b.maxIterations {
			ending = verdict.ErrIterationLimit
		}
		if ending != nil || b.iterations >= due {
			b.check(m)
			switch {
			case b.bracket.Closed() || ending != nil:
				return ending
			case failed || b.idle > idleChecks:
				return verdict.ErrStalled
			case slow():
				return errSlow
			}
			due = b.iterations + int(min(float64(min(b.longestWait, 1+b.iterations)), 1+b.remaining))
		}
		failed = m.advance(ctx) != nil
	}
}

// check updates the duality gap from the method's point, and the estimate of its linear rate.
func (b *progress) check(m iteration) {
	w, scores, alpha, image := m.point()
	before := b.bracket.Gap()
	b.bracket.Raise(-b.mean(b.Loss.conjugate, alpha) - b.Lambda/2*kernel.Dot(image, image))
	if b.bracket.Lower(b.mean(b.Loss.value, scores)+b.Lambda/2*kernel.Dot(w, w)) || b.w == nil {
		b.w = append([]float64{}, w...)
	}
	gap := b.bracket.Gap()
	b.idle++
	if gap < before || gap == 1 && b.iterations < patientPasses {
		b.idle = 0
	}
	b.remaining = math.Inf(1)
	if gap < before {
		b.remaining = math.Log(gap/b.tolerance) / math.Log(before/gap) * float64(max(1, b.iterations-b.lastCheck))
	}
	b.lastCheck = b.iterations
	b.reporter.Report(func() lp.Summary { return b.summary(nil) })
}

// lossCost is a rough estimate of one loss or conjugate in simple operations, for splitting the sum.
const lossCost = 20

// mean averages a function of each sample's value and label.
func (b *progress) mean(f func(v, y float64) float64, values []float64) float64 {
	return b.team.Sum(len(b.Y), lossCost, func(from, to int) (sum float64) {
		for i := from; i < to; i++ {
			sum += f(values[i], b.Y[i])
		}
		return sum
	}) / float64(len(b.Y))
}

func (b *progress) summary(ending error) lp.Summary {
	s := b.bracket.Summary(ending)
	s.Solver, s.Iterations, s.InnerIterations = b.solver, b.iterations, b.innerIterations
	return s
}
