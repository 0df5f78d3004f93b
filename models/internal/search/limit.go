package search

import (
	"context"
	"math"
)

// resolution is the ratio of two values of λ that counts as one.
const resolution = 1.02

// Smallest returns about the smallest λ at which a model keeps to a limit on its size. It starts from a guess, and
// takes the size to grow as λ falls. Size also says when no smaller λ can change it. If ctx ends, it returns the smallest
// that is known to keep to the limit, or else a λ above all that do not.
func Smallest(ctx context.Context, guess, step float64, limit int, size func(lambda float64) (n int, settled bool, err error)) (float64, error) {
	within, beyond := math.Inf(1), 0.0
	for lambda, tries := guess, 0; within > resolution*beyond && tries < 2*mostSteps; tries++ {
		n, settled, err := size(lambda)
		switch {
		case err != nil:
			return 0, err
		case ctx.Err() != nil:
			return min(within, max(guess, step*step*beyond)), nil //nolint:nilerr // A stop still gives the best value so far.
		case n > limit:
			beyond = lambda
		case settled:
			return lambda, nil
		default:
			within = lambda
		}
		switch {
		case beyond == 0:
			lambda /= step
		case math.IsInf(within, 0):
			lambda *= step
		default:
			lambda = math.Sqrt(within * beyond)
		}
	}
	return within, nil
}
