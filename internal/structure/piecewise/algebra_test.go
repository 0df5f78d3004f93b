package piecewise

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// draw returns a function with whole knots and slopes, whose domain holds −1 to 1 and may end on either side.
func draw(rng *rand.Rand) Convex {
	f, knot, slope := Convex{}, float64(-1-rng.IntN(3)), float64(-1-rng.IntN(4))
	if rng.IntN(3) == 0 {
		f = append(f, -inf, knot)
		knot++
	}
	for range rng.IntN(3) {
		f = append(f, slope, knot)
		knot, slope = knot+float64(1+rng.IntN(2)), slope+float64(1+rng.IntN(3))
	}
	if f = append(f, slope); rng.IntN(3) == 0 {
		f = append(f, max(knot, 1), inf)
	}
	return f
}

// at is infinite outside the domain.
func at(f Convex, x float64) float64 {
	if f.Clamp(x) != x {
		return inf
	}
	return f.Value(x)
}

// least searches a grid that has every knot.
func least(of func(x float64) float64) float64 {
	best := inf
	for x := -40.0; x <= 40; x += 0.25 {
		best = min(best, of(x))
	}
	return best
}

func requireUpToAConstant(t *testing.T, want func(float64) float64, got Convex) {
	t.Helper()
	constant := want(got.Clamp(0))
	for x := -6.0; x <= 6; x += 0.5 {
		if value := want(x); math.IsInf(value, 1) {
			require.NotEqual(t, x, got.Clamp(x), "%v at %v", got, x)
		} else {
			require.InDelta(t, value-constant, at(got, x), 1e-12, "%v at %v", got, x)
		}
	}
}

func TestTheAlgebraAgreesWithASearch(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f, g := draw(rng), draw(rng)
		requireUpToAConstant(t, func(x float64) float64 { return at(f, x) + at(g, x) }, Sum(nil, f, g))
		requireUpToAConstant(t, func(x float64) float64 { return at(f, 1-2*x) }, f.Compose(nil, -2, 1))
		requireUpToAConstant(t, func(x float64) float64 { return 3*at(f, x) - x }, f.Tilt(nil, 3, -1))
		require.Equal(t, f, f.Conjugate(nil).Conjugate(nil))
		requireUpToAConstant(t, func(q float64) float64 {
			if lowest, highest := f.Slopes(); q < lowest || q > highest {
				return inf
			}
			return -least(func(x float64) float64 { return at(f, x) - q*x })
		}, f.Conjugate(nil))
		if joined := Convolve(nil, f, g, 2); joined != nil {
			best := func(total float64) float64 {
				return least(func(y float64) float64 { return at(f, total-2*y) + at(g, y) })
			}
			requireUpToAConstant(t, best, joined)
			x, y := Split(f, g, 2, 1)
			require.InDelta(t, 1, x+2*y, 1e-12)
			require.InDelta(t, best(1), at(f, x)+at(g, y), 1e-12)
		}
	}
}

func TestDomainsThatDoNotMeetHaveNoSum(t *testing.T) {
	require.Nil(t, Sum(nil, Convex{0, 1, inf}, Convex{-inf, 1.000001, 0}))
	require.True(t, Sum(nil, Convex{0, 0.1 + 0.2, inf}, Convex{-inf, 0.3, 0}).Fixed())
}
