package rcd

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/sparselp/sparselp/internal/kernel"
	"github.com/sparselp/sparselp/lp"
)

// progress is the best that has been seen.
type progress struct {
	lp.Summary
	w          []float64
	idle       int
	lastCheck  int
	nextReport time.Time
}

// check measures the current point, and returns the pass at which to look again: where the rate so
// far would reach the tolerance, but not too far ahead.
func (b *progress) check(p *Problem, s side, settings Settings) (due int) {
	w, scores, alpha, image := s.point()
	loss, conjugate, n := 0.0, 0.0, float64(len(p.Y))
	for i, y := range p.Y {
		loss += p.Loss.value(scores[i], y)
		conjugate += p.Loss.conjugate(alpha[i], y)
	}
	if objective := loss/n + p.Lambda/2*kernel.Dot(w, w); objective < b.Objective || b.w == nil {
		b.Objective, b.w = objective, append(b.w[:0:0], w...)
	}
	if bound := -conjugate/n - p.Lambda/2*kernel.Dot(image, image); bound > b.Bound {
		b.Bound = bound
	}
	before := b.Gap
	b.Bound = min(b.Bound, b.Objective)
	if b.Gap, b.idle = lp.RelativeGap(b.Objective, b.Bound), b.idle+1; b.Gap < before || b.Gap == 1 && b.Iterations < 1e5 {
		b.idle = 0
	}
	if now := time.Now(); settings.Progress != nil && (settings.Verbose || now.After(b.nextReport)) {
		b.nextReport = now.Add(reportInterval)
		settings.Progress(b.Summary)
	}
	ahead := 2 + b.Iterations/2
	if b.Gap < before && b.Gap > settings.Tolerance {
		rate := math.Log(before/b.Gap) / float64(max(1, b.Iterations-b.lastCheck))
		ahead = int(min(float64(ahead), 1+math.Log(b.Gap/settings.Tolerance)/rate))
	}
	b.lastCheck = b.Iterations
	return b.Iterations + min(ahead, 100)
}

func (b *progress) finish(ctx context.Context, tolerance float64, stopped bool) lp.Summary {
	switch {
	case b.Gap <= tolerance:
		b.Status = lp.Optimal
	case errors.Is(ctx.Err(), context.Canceled):
		b.Status = lp.Interrupted
	case stopped:
		b.Status = lp.Limit
	}
	return b.Summary
}
