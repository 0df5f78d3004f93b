package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/sparselp/sparselp/models/selection"
)

// trial is one λ with its scores on the folds that have been fitted.
type trial struct {
	lambda  float64
	scores  [][]float64
	settled bool
}

// folds counts the leading folds that have scores.
func (t *trial) folds() (n int) {
	for n < len(t.scores) && t.scores[n] != nil {
		n++
	}
	return n
}

// try fits the screening folds. It returns nil if the λ is infeasible or the time is up.
func (s *search) try(ctx context.Context, lambda float64) (*trial, error) {
	t := &trial{lambda: lambda, scores: make([][]float64, len(s.Weights)), settled: true}
	if err := s.fit(ctx, []*trial{t}, 0, s.screening); t.folds() < s.screening {
		return nil, err
	}
	at, _ := slices.BinarySearchFunc(s.trials, lambda, func(t *trial, lambda float64) int { return cmp.Compare(lambda, t.lambda) })
	s.trials = slices.Insert(s.trials, at, t)
	s.report(t)
	return t, nil
}

// fit runs some folds side by side, each through the trials in order so that it can start from its last fit.
func (s *search) fit(ctx context.Context, trials []*trial, from, to int) error {
	var group errgroup.Group
	var mutex sync.Mutex
	// A few folds more than threads share the cores better than a last fold that runs alone.
	group.SetLimit(2*s.Threads - 1)
	for fold := from; fold < to; fold++ {
		group.Go(func() error {
			for _, t := range trials {
				if err := ctx.Err(); err != nil {
					return err
				}
				outcome, err := s.Fit(ctx, fold, t.lambda, max(1, s.Threads/(to-from)))
				if err != nil || outcome.Scores == nil && !outcome.Infeasible {
					return cmp.Or(err, ctx.Err())
				}
				mutex.Lock()
				t.scores[fold], t.settled = outcome.Scores, t.settled && outcome.Settled
				mutex.Unlock()
			}
			return nil
		})
	}
	return group.Wait()
}

func (s *search) report(t *trial) {
	if s.options.Progress != nil {
		s.options.Progress(s.point(t))
	}
}

// moments returns the weighted mean of a value over the items of some folds, and its standard error.
func (s *search) moments(from, to int, value func(fold, item int) float64) (mean, noise float64) {
	total := math.SmallestNonzeroFloat64
	for fold := from; fold < to; fold++ {
		for item, weight := range s.Weights[fold] {
			mean, total = mean+weight*value(fold, item), total+weight
		}
	}
	mean /= total
	for fold := from; fold < to; fold++ {
		for item, weight := range s.Weights[fold] {
			off := weight / total * (value(fold, item) - mean)
			noise += off * off
		}
	}
	return mean, math.Sqrt(noise)
}

func (t *trial) score(fold, item int) float64 { return t.scores[fold][item] }

func (s *search) mean(t *trial, folds int) float64 {
	mean, _ := s.moments(0, folds, t.score)
	return mean
}

func (s *search) noise(t *trial) float64 {
	_, noise := s.moments(0, s.screening, t.score)
	return noise
}

// compare returns by how much a beats b on the screening folds, item by item, and the standard error of that.
func (s *search) compare(a, b *trial) (gain, noise float64) {
	return s.moments(0, s.screening, func(fold, item int) float64 { return a.scores[fold][item] - b.scores[fold][item] })
}

// worse reports whether a is worse than b by so many standard errors, and by enough to matter.
func (s *search) worse(a, b *trial, errors float64) bool {
	gain, noise := s.compare(a, b)
	return gain < -max(errors*noise, negligible*math.Abs(s.mean(b, s.screening)))
}

// best returns the largest of the best values that have so many folds, or nil.
func (s *search) best(folds int) (best *trial) {
	most := 0.0
	for _, t := range s.trials {
		if t.folds() < folds {
			continue
		}
		if mean := s.mean(t, folds); best == nil || mean > most+1e-12*math.Abs(most) {
			best, most = t, mean
		}
	}
	return best
}

// point has the usual standard error, from the spread of the folds' means.
func (s *search) point(t *trial) selection.Point {
	p := selection.Point{Lambda: t.lambda, Folds: t.folds(), Score: s.mean(t, t.folds())}
	for fold := range p.Folds {
		mean, _ := s.moments(fold, fold+1, t.score)
		p.StandardError += (mean - p.Score) * (mean - p.Score)
	}
	p.StandardError = math.Sqrt(p.StandardError / float64(max(1, p.Folds*(p.Folds-1))))
	if s.options.Score == selection.Loss {
		p.Score = -p.Score
	}
	return p
}
