package monitor

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/lp"
)

func build(t *testing.T, state func(b *lp.Builder)) *lp.Problem {
	t.Helper()
	var b lp.Builder
	state(&b)
	p, err := b.Problem()
	require.NoError(t, err)
	return p
}

func TestEachConditionIsTestedOnItsOwnScale(t *testing.T) {
	p := build(t, func(b *lp.Builder) {
		b.AtLeast(1e-6, b.NonNegative(1).Times(1e-6))
		b.AtLeast(1e6, b.NonNegative(1).Times(1))
	})
	for name, c := range map[string]struct {
		x, y   []float64
		solved bool
	}{
		"exact":               {[]float64{1, 1e6}, []float64{1e6, 1}, true},
		"row just inside":     {[]float64{1 - 0.9e-6, 1e6}, []float64{1e6, 1}, true},
		"row just outside":    {[]float64{1 - 1.1e-6, 1e6}, []float64{1e6, 1}, false},
		"column just inside":  {[]float64{1, 1e6}, []float64{1e6 + 0.9, 1}, true},
		"column just outside": {[]float64{1, 1e6}, []float64{1e6 + 1.1, 1}, false},
		"gap just inside":     {[]float64{1.9, 1e6}, []float64{1e6, 1}, true},
		"gap just outside":    {[]float64{2.1, 1e6}, []float64{1e6, 1}, false},
		"not a number":        {[]float64{math.NaN(), 1e6}, []float64{1e6, 1}, false},
	} {
		require.Equal(t, c.solved, newConditions(p).measure(nil, c.x, c.y, math.Inf(-1)).worst() <= 1e-6, name)
	}
}

func TestRowsBelowTheRoundingOfOthersAreMended(t *testing.T) {
	// Two sources send to two sinks, and the second of each has next to nothing.
	p := build(t, func(b *lp.Builder) {
		flows := []lp.Variable{b.NonNegative(1), b.NonNegative(1), b.NonNegative(1), b.NonNegative(1)}
		for at, total := range []float64{1, 1e-40} {
			b.Equal(total, flows[2*at].Times(1), flows[2*at+1].Times(1))
		}
		for at, total := range []float64{1, 1e-30} {
			b.Equal(total, flows[at].Times(1), flows[at+2].Times(1))
		}
	})
	m := New(Task{Problem: p, Tolerance: 1e-6}, Config{})
	require.False(t, m.Offer([]float64{1 - 1e-5, 0, 0, 0}, []float64{1, 1, 0, 0}), "a large row is not mended")
	for _, x := range [][]float64{{1, 0, 0, 0}, {1, 1e-16, 1e-16, 1e-16}} {
		m = New(Task{Problem: p, Tolerance: 1e-6}, Config{})
		require.True(t, m.Offer(x, []float64{1, 1, 0, 0}))
		got, err := Finish(m, nil)
		require.NoError(t, err)
		require.InEpsilon(t, 1e-40, got.X[2]+got.X[3], 1e-6)
		require.InEpsilon(t, 1e-30, got.X[1]+got.X[3], 1e-6)
	}
}

func TestALongChainIsNotTakenForARay(t *testing.T) {
	// Only x = 1e15 ends this chain, and the multipliers fall short of a proof by just 1e-15.
	p := build(t, func(b *lp.Builder) {
		last := b.Variable(0, 1, math.Inf(1))
		for range 5 {
			next := b.NonNegative(0)
			b.AtLeast(0, next.Times(1), last.Times(-1e3))
			last = next
		}
	})
	require.NoError(t, New(Task{Problem: p}, Config{}).Refute(nil, []float64{1e-3, 1e-6, 1e-9, 1e-12, 1e-15}))
}

func TestRaysAreAcceptedThroughDebris(t *testing.T) {
	p := build(t, func(b *lp.Builder) {
		x, y := b.NonNegative(-1), b.NonNegative(0)
		b.AtMost(1, x.Times(1), y.Times(-1))
		b.AtLeast(2, x.Times(1), y.Times(-1))
		b.AtLeast(0, b.NonNegative(0).Times(1))
	})
	m := New(Task{Problem: p}, Config{})
	require.NoError(t, m.Refute([]float64{1, 0.99, 0}, []float64{-1, 0.4, 0}))
	require.ErrorIs(t, m.Refute([]float64{1e9, 1e9, -1}, nil), ErrRefuted)
	require.True(t, NeedsFeasiblePoint(m))
	require.ErrorIs(t, m.Refute(nil, []float64{-1e9, 1e9, 3}), ErrRefuted)
	solution, err := Finish(m, ErrRefuted)
	require.NoError(t, err)
	require.Equal(t, lp.Infeasible, solution.Status)
}

// credulous takes the first entry of each point for its value.
type credulous struct{}

func (credulous) Primal(x []float64) float64 { return x[0] }
func (credulous) Dual(y []float64) float64   { return y[0] }

func TestACertifierIsNotBelievedAgainstItself(t *testing.T) {
	p := build(t, func(b *lp.Builder) { b.AtLeast(1, b.NonNegative(1).Times(1), b.NonNegative(1).Times(1)) })
	p.Certifier = credulous{}
	m := New(Task{Problem: p, Tolerance: 1e-6}, Config{})
	require.False(t, m.Offer([]float64{0.5, 0}, nil))
	require.False(t, m.Offer(nil, []float64{1}), "the bound shows that the first point was not feasible")
	require.False(t, m.Offer([]float64{1 - 1.1e-6, 0}, nil))
	require.False(t, m.Offer([]float64{1, math.NaN()}, nil))
	require.True(t, m.Offer([]float64{1 - 0.9e-6, 0}, nil))
}

// watchful notes whether each of its proofs had a deadline, and checks that none was cancelled.
type watchful struct {
	t       *testing.T
	ctx     context.Context
	hurried []bool
}

func (w *watchful) EndWith(ctx context.Context) { w.ctx = ctx }
func (*watchful) Primal(x []float64) float64    { return x[0] }

func (w *watchful) Dual([]float64) float64 {
	require.NotErrorIs(w.t, w.ctx.Err(), context.Canceled)
	_, hurried := w.ctx.Deadline()
	w.hurried = append(w.hurried, hurried)
	return 0
}

func TestOnlyTheProofOfAGlimpseIsHurried(t *testing.T) {
	p, certifier := build(t, func(b *lp.Builder) { b.AtLeast(1, b.NonNegative(1).Times(1)) }), &watchful{t: t}
	p.Certifier = certifier
	m := New(Task{Problem: p, Tolerance: 1e-6}, Config{Context: t.Context(), Verbose: true})
	point := func() (x, y []float64) { return []float64{2}, []float64{0} }
	m.Offer(point())
	m.Glimpse(point)
	m.Offer(point())
	require.Equal(t, []bool{false, true, false}, certifier.hurried)
}
