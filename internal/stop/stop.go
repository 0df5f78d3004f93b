// Package stop holds what every stop test shares: the limits, the gap, and the status of an early end.
package stop

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/sparselp/sparselp/lp"
)

// Check reports limits that make no sense. Zero stands for the default of each.
func Check(tolerance float64, timeLimit time.Duration, iterations, threads int) error {
	switch {
	case !(tolerance >= 0 && tolerance < 1):
		return fmt.Errorf("the tolerance is %v; it must be above 0 and below 1", tolerance)
	case timeLimit < 0 || iterations < 0 || threads < 0:
		return fmt.Errorf("the time limit (%v), iteration limit (%d) and threads (%d) must not be negative", timeLimit, iterations, threads)
	}
	return nil
}

// After returns a context that ends after the limit, unless that is zero.
func After(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return ctx, func() {}
}

// Reason returns the status of a run that has ended without a proof.
func Reason(ctx context.Context) lp.Status {
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return lp.Interrupted
	case ctx.Err() != nil:
		return lp.Limit
	}
	return lp.Stalled
}

// Gap returns (objective − bound) / max(|objective|, |bound|). It is 0 when both are 0, and 1 when
// either is not finite.
func Gap(objective, bound float64) float64 {
	scale := max(math.Abs(objective), math.Abs(bound))
	switch {
	case scale == 0:
		return 0
	case math.IsInf(scale, 0) || math.IsNaN(scale):
		return 1
	}
	return (objective - bound) / scale
}

// Undercuts reports an objective that lies more than the tolerance below a proved bound. Its point owes
// that to what it was let off its constraints, and is no answer. Zero is exempt, since any bound is
// relatively far from it.
func Undercuts(objective, bound, tolerance float64) bool {
	return objective != 0 && Gap(objective, bound) < -tolerance
}
