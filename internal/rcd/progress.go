package rcd

import (
	"context"
	"math"
	"time"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/stop"
	"github.com/sparselp/sparselp/lp"
)

const (
	// idleChecks is how many checks in a row may fail to lower the gap.
	idleChecks     = 50
	reportInterval = 200 * time.Millisecond
)

// progress is the best that has been seen.
type progress struct {
	lp.Summary
	state
	settings Settings
	w        []float64
	// remaining is how many more iterations the last rate would need.
	remaining float64
	// longestWait is the most iterations between two checks.
	longestWait, lastCheck, idle int
	nextReport                   time.Time
}

func newProgress(base state, settings Settings, solver string) *progress {
	return &progress{
		Summary: lp.Summary{Solver: solver, Objective: math.Inf(1), Gap: 1}, state: base, settings: settings,
		longestWait: 100, nextReport: time.Now().Add(reportInterval),
	}
}

// follow runs a method until the status is decided, or else reports that leave has asked for another.
func (b *progress) follow(ctx context.Context, m method, leave func() bool) (left bool) {
	for due, failed := b.Iterations, false; ; b.Iterations++ {
		stopped := ctx.Err() != nil || b.settings.MaxPasses > 0 && b.Iterations >= b.settings.MaxPasses
		if stopped || b.Iterations >= due {
			b.check(m)
			if b.Gap <= b.settings.Tolerance || stopped || failed || b.idle > idleChecks {
				b.Status = b.status(ctx, stopped)
				return false
			}
			if leave() {
				return true
			}
			due = b.Iterations + int(min(float64(min(b.longestWait, 1+b.Iterations)), 1+b.remaining))
		}
		failed = m.advance(ctx) != nil
	}
}

// check measures the method's point.
func (b *progress) check(m method) {
	w, scores, alpha, image := m.point()
	if objective := b.mean(b.Loss.value, scores) + b.Lambda/2*kernel.Dot(w, w); objective < b.Objective || b.w == nil {
		b.Objective, b.w = objective, append(b.w[:0:0], w...)
	}
	if bound := -b.mean(b.Loss.conjugate, alpha) - b.Lambda/2*kernel.Dot(image, image); bound > b.Bound {
		b.Bound = bound
	}
	before := b.Gap
	b.Bound = min(b.Bound, b.Objective)
	if b.Gap, b.idle = stop.Gap(b.Objective, b.Bound), b.idle+1; b.Gap < before || b.Gap == 1 && b.Iterations < 1e5 {
		b.idle = 0
	}
	if b.remaining = math.Inf(1); b.Gap < before {
		b.remaining = math.Log(b.Gap/b.settings.Tolerance) / math.Log(before/b.Gap) * float64(max(1, b.Iterations-b.lastCheck))
	}
	b.lastCheck = b.Iterations
	if now := time.Now(); b.settings.Progress != nil && (b.settings.Verbose || now.After(b.nextReport)) {
		b.nextReport = now.Add(reportInterval)
		b.settings.Progress(b.Summary)
	}
}

// mean averages a function of each sample's value and label.
func (b *progress) mean(f func(v, y float64) float64, values []float64) float64 {
	return b.team.Sum(len(b.Y), 20, func(from, to int) (sum float64) {
		for i := from; i < to; i++ {
			sum += f(values[i], b.Y[i])
		}
		return sum
	}) / float64(len(b.Y))
}

func (b *progress) status(ctx context.Context, stopped bool) lp.Status {
	switch {
	case b.Gap <= b.settings.Tolerance:
		return lp.Optimal
	case stopped && ctx.Err() == nil:
		return lp.Limit
	}
	return stop.Reason(ctx)
}
