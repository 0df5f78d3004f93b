package colgen

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Checking every column takes most of a round of the rank LP, and the same few are the worst from one round to the
// next. So while the gap is open, most rounds check only those, and offer a bound but no point.

// These were chosen on Jasper Ridge and Samson, at ranks from 3 to 12.
const (
	// One column in columnsPerSuspect is a suspect, but only from leastSuspects on is it worth telling them apart.
	columnsPerSuspect, leastSuspects = 6, 500
	// leastSupport is the number of rows with mass from which a full check costs more than the rounds that it saves.
	leastSupport = 24
	// mostPartialRounds lie between two full checks.
	mostPartialRounds = 4
)

type suspects struct {
	// lastMisfits are from the last full check, and partialRounds counts the rounds since.
	lastMisfits   []float64
	partialRounds int
}

// checkSuspects reports whether the columns that were worst at the last full check show that the gap is still open.
func (s *search) checkSuspects(ctx context.Context, others []int, bound float64) bool {
	count := len(others) / columnsPerSuspect
	if s.Rank == 0 || count < leastSuspects || s.lastMisfits == nil || s.partialRounds >= mostPartialRounds {
		return false
	}
	if floats.Count(func(t float64) bool { return t > s.accuracy }, s.solver.T) < leastSupport {
		return false
	}
	var worst shortlist.List
	worst.Reset(count)
	for _, j := range others {
		worst.Offer(j, s.lastMisfits[j])
	}
	s.check(ctx, worst.Items())
	monitor.OfferProved(s.monitor, nil, math.Inf(1), bound, 0)
	_, bound = s.monitor.Best()
	s.gap = min(s.monitor.Distance(), verdict.Gap(slices.Max(s.misfits), bound))
	s.partialRounds++
	return s.gap > s.monitor.Tolerance
}
