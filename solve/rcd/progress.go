package rcd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

const (
	// idleChecks is how many checks in a row may fail to lower the gap. Random descent has runs of ten or so.
	idleChecks = 50
	// idleSteps is the same for Newton's method, which is deterministic.
	idleSteps = 3
	// plainNewtonSteps and preciseNewtonSteps end the two runs of Newton's method. It mostly needs a dozen,
	// but with the smooth hinge and a tiny λ it may find the samples at the kink one at a time.
	plainNewtonSteps, preciseNewtonSteps = 100, 2000
	// visibleShare is the least relative gain that is not put down to rounding.
	visibleShare = 1e-13
	// trustedRounding is the share of the objective that the rounding of the scores may move it by.
	trustedRounding = 1e-9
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
	log      func(message string)
	w        []float64

	solver                                     string
	tolerance                                  float64
	iterations, innerIterations, maxIterations int
	// remaining is how many more iterations the last rate would need.
	remaining                    float64
	longestWait, lastCheck, idle int
	// newton says that the iterations are Newton steps, each of which should show a gain.
	newton bool
}

func newProgress(base state, settings solve.Settings, solver string) *progress {
	b := &progress{
		state: base, solver: solver, tolerance: cmp.Or(settings.Tolerance, solve.DefaultTolerance), maxIterations: cmp.Or(settings.MaxIterations, math.MaxInt),
		reporter: verdict.NewReporter(settings.Progress, settings.Verbose), longestWait: longestWait, log: settings.Log,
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
			case failed || b.idle > idleChecks || b.newton && b.idle > idleSteps:
				return verdict.ErrStalled
			case slow():
				return errSlow
			}
			due = b.iterations + int(min(float64(min(b.longestWait, 1+b.iterations)), 1+b.remaining))
		}
		failed = m.advance(ctx) != nil && ctx.Err() == nil
	}
}

// check updates the duality gap from the method's point, and the estimate of its linear rate.
func (b *progress) check(m iteration) {
	w, scores, alpha, image := m.point()
	before, objective, bound := b.bracket.Gap(), b.bracket.Objective(), b.bracket.Bound()
	_, exact := m.(*preciseNewton)
	if b.Intercept {
		alpha, image = b.balanced(alpha)
	}
	b.bracket.Raise(b.dualValue(alpha, image, exact))
	if b.bracket.Lower(b.primalValue(w, scores, alpha)) || b.w == nil {
		b.w = append([]float64{}, w...)
	}
	gap := b.bracket.Gap()
	gained := gap < before || gap == 1 && b.iterations < patientPasses
	if b.newton {
		gained = max(objective-b.bracket.Objective(), b.bracket.Bound()-bound) > visibleShare*b.bracket.Objective()
	}
	b.idle++
	if gained {
		b.idle = 0
	}
	b.remaining = math.Inf(1)
	if gap < before {
		b.remaining = math.Log(gap/b.tolerance) / math.Log(before/gap) * float64(max(1, b.iterations-b.lastCheck))
	}
	b.lastCheck = b.iterations
	b.reporter.Report(func() lp.Summary { return b.summary(nil) })
}

// primalValue returns P(w). It forms the scores again in extended precision if their rounding would show.
func (b *progress) primalValue(w, scores, alpha []float64) float64 {
	penalty, reach := b.Lambda/2*kernel.Dot(b.penalised(w), b.penalised(w)), 0.0
	for j, weight := range w {
		reach += math.Abs(weight) * b.norms[j]
	}
	n, value := float64(len(b.Y)), b.mean(b.Loss.value, scores)+penalty
	rounding := dd.Roundoff * reach
	if rounding*(math.Sqrt(kernel.Dot(alpha, alpha))+rounding)/n <= trustedRounding*value {
		return value
	}
	sum := 0.0
	for i, y := range b.Y {
		index, entries := b.X.Row(i)
		score, _ := dd.SparseDot(index, entries, w, 1)
		sum += b.Loss.preciseValue(score, y)
	}
	return sum/n + penalty
}

// dualValue returns D(α), lowered by what rounding may have taken from the image unless that is exact.
func (b *progress) dualValue(alpha, image []float64, exact bool) float64 {
	rounding, squares := 0.0, 0.0
	if !exact {
		rounding = dd.SumRounding(len(alpha)) * math.Sqrt(kernel.Dot(alpha, alpha)) / b.strength()
	}
	for j, v := range image {
		most := math.Abs(v) + rounding*b.norms[j]
		squares += most * most
	}
	return -b.mean(b.Loss.conjugate, alpha) - b.Lambda/2*squares
}

// finish runs Newton's method from the best weights, and goes on in extended precision if that stalls.
func (b *progress) finish(ctx context.Context, plan systemPlan) error {
	run := func(m iteration, steps int) error {
		last := b.iterations + steps
		b.idle = 0
		return b.follow(ctx, m, func() bool { return b.iterations >= last })
	}
	b.solver, b.longestWait, b.newton = b.solver+"+newton", 1, true
	plain := newNewton(b.state, plan, b.w)
	ending := run(plain, plainNewtonSteps)
	b.innerIterations = plain.innerSteps
	if !errors.Is(ending, errSlow) && !errors.Is(ending, verdict.ErrStalled) {
		return ending
	}
	if b.Intercept {
		return verdict.ErrStalled
	}
	b.logf("stalled at iteration %d; going on in extended precision", b.iterations)
	precise, err := newPreciseNewton(ctx, b.state, b.w)
	if err != nil {
		return err
	}
	ending = run(precise, preciseNewtonSteps)
	if errors.Is(ending, verdict.ErrStalled) && precise.whole() {
		return verdict.ErrUnrepresentable
	}
	return ending
}

func (b *progress) logf(format string, args ...any) {
	if b.log != nil {
		b.log(fmt.Sprintf(format, args...))
	}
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
