package sice

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/models/selection"
)

const (
	subsamples = 20
	// instabilityLimit is the threshold of Liu, Roeder and Wasserman (2010).
	instabilityLimit = 0.05
	// leastSubsamples are solved at every λ.
	leastSubsamples = 3
)

// subsample is some rows, with their S if it is small enough to keep.
type subsample struct {
	rows []int32
	s    *covariance.Matrix
}

// keptEntries of data and of S, for each subsample, come to some 400 MB in all.
const keptEntries = 1_000_000

func (u *subsample) covariance(ctx context.Context, p *problem) (s *covariance.Matrix, err error) {
	if s = u.s; s == nil {
		s, err = p.covarianceOf(ctx, u.rows)
	}
	if d := p.s.Order(); d*max(d, len(u.rows)) <= keptEntries {
		u.s = s
	}
	return s, err
}

// stabilise takes the smallest λ down to which the edges of the subsamples agree. Pairs of the sampled columns stand
// for all pairs.
func (p *problem) stabilise(ctx context.Context, m *meter) (*selection.Result, error) {
	part, n := p.sampled(0.1), p.s.Samples()
	random, order, size := sampling.NewSource(p.Settings.Seed, 0), sampling.Range(nil, n), int(min(10*math.Sqrt(float64(n)), 0.8*float64(n)))
	var parts []subsample
	for range subsamples {
		random.Shuffle(order)
		parts = append(parts, subsample{rows: slices.Sorted(slices.Values(order[:size]))})
	}
	worst := 0.0
	return p.descend(ctx, func(lambda float64, so *selection.Result) (float64, bool, error) {
		instability, err := part.instability(ctx, parts, lambda, m)
		if worst = max(worst, instability); worst <= instabilityLimit {
			so.Lambda = lambda
		}
		// On a wide matrix the limit allows a dense graph, so the search also ends where edges come by chance.
		return worst, worst > instabilityLimit || lambda < p.chanceLambda()/step && p.s.Order() > n, err
	})
}

// instability returns how often two subsamples disagree on a pair, or NaN if one is infeasible. It stops early
// once that is clearly on one side of the limit.
func (p *problem) instability(ctx context.Context, parts []subsample, lambda float64, m *meter) (estimate float64, _ error) {
	listed := float64(len(p.columns))
	pairs := listed * (listed - 1) / 2
	if p.symmetry() == AsSolved {
		pairs = listed*float64(p.s.Order()-1) - pairs
	}
	counts := map[[2]int]int{}
	for done := 1; done <= len(parts); done++ {
		s, err := parts[done-1].covariance(ctx, p)
		if err != nil {
			return math.NaN(), err
		}
		columns, err := p.at(ctx, s, lambda, p.searching(), m)
		if columns == nil {
			return math.NaN(), err
		}
		for _, edge := range edgesOf(gather(columns, len(p.names), p.symmetry() == SmallerOfTwo)) {
			counts[[2]int{edge.From, edge.To}]++
		}
		disagreements := 0.0
		for _, count := range counts {
			disagreements += float64(2 * count * (done - count))
		}
		// This has the expectation of the estimate from all subsamples.
		estimate = disagreements / float64(max(1, done*(done-1))) * (subsamples - 1) / subsamples / max(1, pairs)
		if noise := math.Sqrt(instabilityLimit / (pairs * float64(done))); done >= leastSubsamples && math.Abs(estimate-instabilityLimit) > 3*noise {
			break
		}
	}
	return estimate, nil
}
