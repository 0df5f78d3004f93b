package maxcd

import (
	"context"
	"math"
)

// The last digits of a large sparse problem take thousands of sweeps, which use one thread. The tail takes the steps of
// [halpern] instead. It needs about twice as many, but each is several times cheaper, and uses all threads.

// tail is what the run remembers of those steps.
type tail struct {
	// weight is the primal weight, or zero before the first round. Steps counts those of all rounds.
	weight float64
	steps  int
	// firstGap is the gap at which the tail began, and declined says that the sweeps do better.
	firstGap float64
	declined bool
}

// These were chosen on news20, with twenty classes and with two, and on sector, at λ from 0.02 to 30.
const (
	// The tail begins at tailGap, on a working set of at least tailEntries, if tailSweeps seem to lie ahead.
	tailGap, tailEntries, tailSweeps = 4e-3, 50_000, 600
	// With fewer than tailRow entries to a piece, a step costs nearly what a sweep does.
	tailRow = 7
	// mostCoherence is the most that its rows may have in common. The steps shorten with the root of that, and sweeps do not.
	mostCoherence = 40
	// The tail ends for good if the gap grows to tailSetback times what it was at its start.
	tailSetback = 10
	// A round has up to tailShare of the steps so far, and at least shortestTail more.
	tailShare, shortestTail = 0.5, 200
	// tailPower says how the gap falls with the steps, and stepsPerSweep take about the time of a sweep on one thread.
	tailPower, stepsPerSweep = 1.7, 4
	// firstWeight is the first primal weight over that which matches the sweeps. Each round takes it halfway to weightBias
	// times where both sides move equally far, since most of the gap is the primal's.
	firstWeight, weightBias = 3, 0.8
)

// inTail reports whether the next round is the tail's.
func (s *solver) inTail() bool {
	if s.tail.steps > 0 {
		s.tail.declined = s.tail.declined || !(s.progress.Gap < tailSetback*s.tail.firstGap)
		return !s.tail.declined
	}
	ahead := float64(s.progress.Sweeps) * (math.Pow(s.progress.Gap/s.monitor.Tolerance, tailExponent) - 1)
	return !s.tail.declined && s.lanes == nil && s.progress.Gap < tailGap && ahead > tailSweeps &&
		s.set.entries >= max(tailEntries, tailRow*len(s.set.pieces))
}

// Below narrowGap the bands of idle pieces and columns narrow with the root of the gap, down to narrowest of their width.
const narrowGap, narrowest = 2e-4, 0.15

// narrowing returns the share of their bands that the tail keeps, since its point hardly moves.
func (s *solver) narrowing(g goal) float64 {
	if s.tail.steps == 0 || s.tail.declined || g == repair {
		return 1
	}
	return max(narrowest, min(1, math.Sqrt(s.progress.Gap/narrowGap)))
}

// tailRound takes steps from the present point, and leaves their end in x and y.
func (s *solver) tailRound(ctx context.Context) (err error) {
	h := s.newHalpern()
	if s.tail.steps == 0 {
		if s.tail.declined = h.coherence > mostCoherence; s.tail.declined {
			return s.round(ctx)
		}
		s.monitor.Logf("alcd: the active set has settled, so steps on all threads take over from the sweeps")
		s.tail.weight, s.tail.firstGap = firstWeight*s.eta*h.likeSweeps, s.progress.Gap
	}
	h.setWeight(s.tail.weight)
	steps := 0
	for length := s.tailLength(); steps < length; steps++ {
		if err = s.monitor.Next(ctx); err != nil {
			break
		}
		h.step(float64(steps+1) / float64(steps+2))
	}
	if steps == 0 {
		return err
	}
	s.tail.steps, s.progress.Sweeps = s.tail.steps+steps, s.progress.Sweeps+steps/stepsPerSweep
	s.progress.Work += (steps/stepsPerSweep + 1) * s.set.work(optimise)
	primal, dual := h.moved()
	// Data in extreme units can leave the range of single precision.
	if s.tail.declined = !(primal+dual > 0 && primal+dual <= math.MaxFloat64); s.tail.declined {
		return err
	}
	if primal > 0 && dual > 0 {
		s.tail.weight = math.Sqrt(s.tail.weight * weightBias * math.Sqrt(primal/dual))
	}
	h.result(&s.current)
	s.store(&s.current)
	return err
}

// tailLength is a share of the steps so far, or fewer if those are likely to reach the tolerance. It always repays the pricing.
func (s *solver) tailLength() int {
	done := float64(s.tail.steps)
	ahead := done * (math.Pow(max(s.progress.Gap/estimateShare, s.progress.Proved)/s.monitor.Tolerance, 1/tailPower) - 1)
	shortest := max(shortestTail, stepsPerSweep*s.pricingWork()/s.set.work(optimise))
	return shortest + int(max(tailShare*done/3, min(tailShare*done, ahead)))
}
