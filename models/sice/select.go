package sice

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/solve"
)

const (
	folds      = 5
	subsamples = 20
	// instabilityLimit is the threshold of Liu, Roeder and Wasserman (2010).
	instabilityLimit = 0.05
)

// choose sets λ, and returns the candidates with their scores.
func (p *problem) choose(ctx context.Context, m *meter) ([]PathPoint, error) {
	switch n := p.s.Samples(); {
	case p.Covariance:
		return nil, errors.New("choosing lambda needs the samples, and a covariance matrix has none; give Options.Lambda")
	case n < 2*folds:
		return nil, fmt.Errorf("choosing lambda needs at least %d samples, and there are %d; give Options.Lambda", 2*folds, n)
	}
	grid := p.grid()
	var path []PathPoint
	best, cut := 0, false
	for _, length := range stages {
		var err error
		if path, err = p.score(ctx, grid[:length], m); err != nil {
			return nil, err
		}
		if best, cut = p.Select.best(path), len(path) < length; cut || best < length-p.Select.worseValues() || ctx.Err() != nil {
			break
		}
	}
	if p.Lambda = path[best].Lambda; ctx.Err() == nil {
		p.warnOfEnd(grid, best, cut && best == len(path)-1)
	}
	return path, nil
}

// searching returns the settings of the search. It leaves the method to the solver, whose pivots pass
// every λ on the way to the smallest, where a named one would solve each afresh.
func (p *problem) searching() solve.Settings {
	settings := p.Settings
	settings.Method, settings.Start = nil, nil
	return settings
}

func (p *problem) warnOfEnd(grid []float64, best int, lastFeasible bool) {
	switch {
	case lastFeasible:
		p.warnings = append(p.warnings, fmt.Sprintf("the chosen lambda, %.4g, is the smallest on the grid at which every column is feasible; a ridge allows smaller ones", p.Lambda))
	case best == 0 || best == len(grid)-1:
		p.warnings = append(p.warnings, fmt.Sprintf("the chosen lambda, %.4g, is at the end of the grid from %.4g to %.4g; a better one may lie beyond it", p.Lambda, grid[0], grid[len(grid)-1]))
	}
}

// The last values of the grid can cost a hundred times the rest. So the search takes ever more of
// them, and ends once the best is followed by enough worse ones.
var stages = []int{11, 14, 17, gridPoints}

func (s Selection) worseValues() int {
	if s == StARS {
		// Its score never falls.
		return 1
	}
	return 3
}

// score returns the candidates, up to the first that is infeasible.
func (p *problem) score(ctx context.Context, lambdas []float64, m *meter) ([]PathPoint, error) {
	m.total += len(p.columns) * (1 + map[Selection]int{CrossValidation: folds, StARS: subsamples}[p.Select])
	solved, err := p.follow(ctx, p.s, lambdas, p.searching(), m)
	if err != nil {
		return nil, err
	}
	path := p.describe(lambdas, solved)
	usable := slices.IndexFunc(path, func(point PathPoint) bool { return point.Infeasible > 0 && !p.Relax })
	if usable >= 0 {
		path, lambdas, solved = path[:max(1, usable)], lambdas[:max(1, usable)], solved[:max(1, usable)]
	}
	var scores []float64
	switch p.Select {
	case EBIC:
		scores = p.informationCriteria(solved)
	case StARS:
		scores, err = p.instabilities(ctx, lambdas, m)
	default:
		scores, err = p.heldOutLosses(ctx, lambdas, m)
	}
	for l, score := range scores {
		path[l].Score = score
	}
	return path, err
}

func (s Selection) best(path []PathPoint) (best int) {
	for l, point := range path {
		if s == StARS && point.Score <= instabilityLimit || s != StARS && point.Score < path[best].Score {
			best = l
		}
	}
	return best
}

// followOn follows the path on some of the samples.
func (p *problem) followOn(ctx context.Context, rows []int32, lambdas []float64, m *meter) ([][]column, error) {
	s, err := p.covarianceOf(ctx, slices.Sorted(slices.Values(rows)))
	if err != nil {
		return nil, err
	}
	return p.follow(ctx, s, lambdas, p.searching(), m)
}

func (p *problem) heldOutLosses(ctx context.Context, lambdas []float64, m *meter) ([]float64, error) {
	n, losses := p.s.Samples(), make([]float64, len(lambdas))
	order := sampling.Range(nil, n)
	sampling.NewSource(p.Settings.Seed, 0).Shuffle(order)
	for fold := 0; fold < folds && ctx.Err() == nil; fold++ {
		from, to := n*fold/folds, n*(fold+1)/folds
		solved, err := p.followOn(ctx, slices.Concat(order[:from], order[to:]), lambdas, m)
		if err != nil {
			return nil, err
		}
		held, err := p.covarianceOf(ctx, order[from:to])
		if err != nil {
			return nil, err
		}
		scratch := make([]float64, to-from)
		for l, columns := range solved {
			for _, c := range columns {
				losses[l] += heldOutLoss(held, &c, scratch) * p.s.Sizes[c.Variable] * p.s.Sizes[c.Variable] / folds
			}
		}
	}
	return losses, nil
}

// heldOutLoss is least, in expectation, at the true column. Unlike the likelihood it needs no
// positive definite whole.
func heldOutLoss(held *covariance.Matrix, c *column, scratch []float64) float64 {
	if c.determined() {
		return math.Inf(1)
	}
	return held.Quadratic(c.Rows, c.Values, scratch)/2 - c.at(c.Variable)
}

func (p *problem) informationCriteria(solved [][]column) []float64 {
	n, scores := float64(p.s.Samples()), make([]float64, len(solved))
	price, scratch := math.Log(n)+math.Log(float64(p.s.Order())), make([]float64, p.s.Samples())
	for l, columns := range solved {
		for _, c := range columns {
			variance, neighbours := p.s.Sizes[c.Variable]*p.s.Sizes[c.Variable], len(c.Rows)
			if own := c.at(c.Variable); c.determined() {
				variance = math.Inf(1)
			} else if own > 0 {
				variance, neighbours = p.s.Quadratic(c.Rows, c.Values, scratch)/(own*own), neighbours-1
			}
			scores[l] += n*math.Log(max(variance, 1e-300)) + price*float64(neighbours)
		}
	}
	return scores
}

// instabilities returns, for each λ, the most that two subsamples' edges disagree at it or above.
func (p *problem) instabilities(ctx context.Context, lambdas []float64, m *meter) ([]float64, error) {
	n, d, random := p.s.Samples(), float64(p.s.Order()), sampling.NewSource(p.Settings.Seed, 0)
	order, size := sampling.Range(nil, n), int(min(10*math.Sqrt(float64(n)), 0.8*float64(n)))
	counts := make([]map[[2]int]int, len(lambdas))
	for l := range counts {
		counts[l] = map[[2]int]int{}
	}
	for sample := 0; sample < subsamples && ctx.Err() == nil; sample++ {
		random.Shuffle(order)
		solved, err := p.followOn(ctx, order[:size], lambdas, m)
		if err != nil {
			return nil, err
		}
		for l, columns := range solved {
			for _, edge := range edgesOf(gather(columns, len(p.names), p.symmetry() == SmallerOfTwo)) {
				counts[l][[2]int{edge.From, edge.To}]++
			}
		}
	}
	listed := float64(len(p.columns))
	pairs, scores := max(1, listed*(d-1)-listed*(listed-1)/2), make([]float64, len(lambdas))
	for l := range scores {
		disagreements := 0
		for _, count := range counts[l] {
			disagreements += 2 * count * (subsamples - count)
		}
		scores[l] = max(scores[max(0, l-1)], float64(disagreements)/(subsamples*subsamples)/pairs)
	}
	return scores, nil
}
