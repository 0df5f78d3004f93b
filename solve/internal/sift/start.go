package sift

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/solve/internal/barrier"
)

const (
	// A sample of bounds or constraints has about perFacing entries in each of those of the other side, and margin times as
	// many members as that side has arguments that are never idle. It is taken from a side sampleGain times as long.
	perFacing, sampleGain = 12, 2
	// promising more are those with least room at the origin, and as many are drawn in any case.
	promising = 100
	// lopsided is the ratio of the sides from which a sample pays on any matrix.
	lopsided = 24
	// dearOrder is the order from which even a square dense matrix is best begun on a part of it.
	dearOrder = 300
	// lossSample scales Portnoy and Koenker's size of a sample, and band that of the band around its fit.
	lossSample, band = 0.25, 0.4
	// With fewer weights than fewWeights, those sizes would leave the band narrower than the error of the fit.
	fewWeights = 20
	// smoothing, times the median loss within the band, is the product μ at which the band is taken up.
	smoothing = 0.3
)

// sample is the losses that stand for all in the first runs.
type sample struct {
	losses, drawn []int32
	// factors multiply the functions of those that are drawn. They become rescaled for the run that follows.
	factors, rescaled []float64
	// excess is the part of the tilt that makes up for the factors.
	excess []float64
	// share of the losses will be in the band.
	share float64
}

// start chooses the first working set.
func (s *sifter) start(ctx context.Context) error {
	short, long := min(s.Weights(), s.Scores()), max(s.Weights(), s.Scores())
	dear := short >= dearOrder && s.A.NonZeros()/short >= dearOrder/8
	if long < lopsided*(short+promising/2) && !dear {
		return nil
	}
	s.prepare()
	// Of each side, rigid counts the arguments that can never be idle.
	var bounds [2][]int32
	var losses []int32
	var rigid [2]int
	for o := range s.inside {
		switch g := s.Funcs.At(o); {
		case g.Linear() || g.Fixed():
			rigid[s.sideOf(o)]++
		case s.isLoss(o):
			losses = append(losses, int32(o))
		default:
			bounds[s.sideOf(o)] = append(bounds[s.sideOf(o)], int32(o))
		}
	}
	random := sampling.NewSource(s.monitor.Seed, 0)
	s.priceOrigin()
	for side, own := range bounds {
		facing, entries := rigid[1-side]+len(bounds[1-side]), float64(s.A.NonZeros())/float64([]int{s.Weights(), s.Scores()}[side])
		s.drawBounds(own, promising+int(max(margin*float64(rigid[1-side]), perFacing*float64(facing)/entries)), random)
	}
	s.reviveMaxima()
	size := max(1000, lossSample*math.Pow(float64(max(short, fewWeights))*float64(long), 2.0/3))
	if float64(len(losses)) < sampleGain*size || s.Weights() > s.Scores() {
		return nil
	}
	return s.drawLosses(ctx, losses, size, random)
}

// priceOrigin sets the point at which all weights are nearest to zero, with a unit slope on each constraint that it breaks.
func (s *sifter) priceOrigin() {
	n := s.Weights()
	for j := range n {
		s.at.Value[j] = s.Funcs.At(j).Clamp(0)
	}
	s.a.Mul(s.monitor.Team, s.at.Value[n:], s.at.Value[:n], 1)
	for i, v := range s.at.Value[n:] {
		g, unit := s.Score(i), s.units.Value[n+i]
		least, most := g.Subgradients(g.Clamp(v))
		s.slopes[i] = -piecewise.Within(0, least, most) - (v-g.Clamp(v))*s.units.Objective/(unit*unit)
	}
	s.a.MulT(s.monitor.Team, s.at.Slope[:n], s.slopes, 1)
	clear(s.slopes)
}

// drawBounds keeps so many of some arguments at random, and the promising ones.
func (s *sifter) drawBounds(arguments []int32, size int, random *sampling.Source) {
	if len(arguments) < sampleGain*(size+promising) {
		return
	}
	var nearest shortlist.List
	nearest.Reset(promising)
	for _, o := range arguments {
		s.leave(int(o))
		s.measure(int(o))
		nearest.Offer(int(o), -float64(s.room[o]))
		s.inside[o] = random.Below(len(arguments)) < size
	}
	for _, o := range nearest.Items() {
		s.inside[o] = true
	}
}

// reviveMaxima gives a maximum of which a sample has few pieces all of them, since its level would fall without end.
func (s *sifter) reviveMaxima() {
	const few = 8
	counts := make([]int, len(s.Levels))
	for _, i := range s.pieces {
		if s.inside[s.Weights()+int(i)] {
			counts[s.Of[i]]++
		}
	}
	for _, i := range s.pieces {
		s.inside[s.Weights()+int(i)] = s.inside[s.Weights()+int(i)] || counts[s.Of[i]] < few
	}
}

// drawLosses draws losses by their leverage. The others are not priced until those are fitted.
func (s *sifter) drawLosses(ctx context.Context, losses []int32, size float64, random *sampling.Source) error {
	n, total := s.Weights(), 0.0
	leverage := func(o int32) float64 { return s.reach[o] / s.units.Value[o] }
	for _, o := range losses {
		total += leverage(o)
	}
	reference, err := s.referenceSlopes(ctx, losses)
	if err != nil {
		return err
	}
	s.losses, s.factors = losses, make([]float64, len(s.inside))
	s.share = min(1, band*math.Pow(float64(len(losses))*float64(max(n, fewWeights)), 2.0/3)/float64(len(losses)))
	for _, o := range losses {
		s.at.Slope[o], s.lower[o], s.upper[o] = reference[int(o)-n], math.Inf(-1), math.Inf(1)
		chance := size * leverage(o) / total
		if s.inside[o] = random.Float() < chance; s.inside[o] {
			s.factors[o], s.drawn = max(1, 1/chance), append(s.drawn, o)
			// A loss that is drawn stands for others only in how it departs from its reference.
			s.slopes[int(o)-n] = (1 - s.factors[o]) * reference[int(o)-n]
		}
	}
	s.excess = make([]float64, n)
	s.a.MulT(s.monitor.Team, s.excess, s.slopes, 1)
	copy(s.tilt, s.excess)
	return nil
}

// referenceSlopes returns slopes of the losses that balance the linear costs as far as they can. A model often has part of
// its loss in those costs, and a sample that took them whole would have no minimum.
func (s *sifter) referenceSlopes(ctx context.Context, losses []int32) ([]float64, error) {
	n := s.Weights()
	slopes, weights, costs := make([]float64, s.Scores()), make([]float64, s.Scores()), make([]float64, n)
	for _, o := range losses {
		least, most := s.Funcs.At(int(o)).Slopes()
		spread := min(most-least, 1e3*s.units.Objective/s.units.Value[o])
		slopes[int(o)-n], weights[int(o)-n] = piecewise.Within(0, least, most), spread*spread
	}
	s.a.MulT(s.monitor.Team, costs, slopes, 1)
	for j := range costs {
		least, most := s.Funcs.At(j).Slopes()
		costs[j] = -piecewise.Within(0, least+costs[j], most+costs[j])
	}
	if kernel.Dot(costs, costs) == 0 {
		return slopes, nil
	}
	inverse, _ := factor.Direct(ctx, &factor.Normal{B: s.a, Diagonal: make([]float64, n), Weights: weights, Team: s.monitor.Team})
	if err := inverse.Update(ctx); err != nil {
		return slopes, ctx.Err()
	}
	move, image := make([]float64, n), make([]float64, s.Scores())
	inverse.Precondition(move, costs)
	s.a.Mul(s.monitor.Team, image, move, 1)
	for _, o := range losses {
		least, most := s.Funcs.At(int(o)).Slopes()
		slopes[int(o)-n] = piecewise.Within(slopes[int(o)-n]+weights[int(o)-n]*image[int(o)-n], least, most)
	}
	return slopes, nil
}

// bandProduct returns the μ that is small beside the losses that the band will have.
func (s *sifter) bandProduct() float64 {
	var sizes []float64
	for at := 0; at < len(s.drawn); at += 1 + len(s.drawn)/500 {
		g, score := s.Funcs.At(int(s.drawn[at])), s.at.Value[s.drawn[at]]
		k := g.NearestKnot(score)
		sizes = append(sizes, math.Abs(score-g.Knot(k))*(g.Slope(k+1)-g.Slope(k)))
	}
	slices.Sort(sizes)
	// Where many losses are on their knots, their sizes fall with μ.
	return smoothing * max(sizes[int(s.share/2*float64(len(sizes)))], s.share/8*sizes[len(sizes)/2])
}

func (s *sifter) sampleIsFitted(run *barrier.Solver) bool {
	return run.Product() < s.bandProduct() || run.Idle() >= mostIdle
}

// takeBand makes the losses that are nearest to their knots the working set, with the constraints that are as near.
func (s *sifter) takeBand(run *barrier.Solver) {
	// The last step may have gone far beyond, and the band could then not move from the sample's fit.
	run.Mu = max(run.Mu, s.bandProduct()/(2*s.units.Objective))
	s.choose(run, false)
	for _, o := range s.losses {
		s.leave(int(o))
		s.measure(int(o))
	}
	kernel.Axpy(s.tilt, -1, s.excess)
	constraints := 0
	for _, inside := range s.inside[s.Weights():] {
		if inside {
			constraints++
		}
	}
	s.fill(s.Weights(), len(s.inside), tally{undecided: int((s.share*float64(len(s.losses)) + float64(constraints)) / margin)})
	s.closeMaxima()
	s.factors, s.rescaled = nil, s.factors
}
