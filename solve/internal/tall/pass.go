package tall

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// scorer finds the pieces of samples under given weights, on one goroutine.
type scorer struct {
	*solver
	row operator.Row
	// lanes has each class's weights in turn, with its intercept last.
	lanes  [][]float64
	scores []float64
	// index and value are the row that was scored last.
	index []int32
	value []float64
	_     [64]byte
}

func (s *solver) newScorer(w []float64) *scorer {
	c := &scorer{solver: s, row: operator.RowReader(s.X), scores: kernel.Aligned(s.Classes)}
	for lane := range s.Width() {
		weights := make([]float64, s.columns+1)
		for j := range s.Penalty {
			weights[j] = w[j*s.Width()+lane]
		}
		c.lanes = append(c.lanes, weights)
	}
	return c
}

// score returns the highest piece of sample i, its lead over the next, and the sample's loss at a cost of one.
func (c *scorer) score(i int) (top int, lead, loss float64) {
	c.index, c.value = c.row(i)
	label := c.LabelOf(i)
	if c.Classes == 2 {
		w := c.lanes[0]
		residual := c.MarginOf(i) - float64(2*label-1)*(operator.RowDot(c.index, c.value, w)+w[c.columns])
		lead = math.Abs(residual)
		// The sign is a coin's toss, so it must not be a branch.
		return label ^ 1 ^ int(math.Float64bits(residual)>>63), lead, (lead+residual)/2 - c.Below*residual
	}
	for class, w := range c.lanes {
		c.scores[class] = operator.RowDot(c.index, c.value, w) + w[c.columns]
	}
	c.scores[label]--
	top, second := 0, math.Inf(-1)
	for class, score := range c.scores[1:] {
		if score > c.scores[top] {
			top, second = class+1, c.scores[top]
		} else if score > second {
			second = score
		}
	}
	return top, c.scores[top] - second, c.scores[top] - c.scores[label]
}

// distance divides the lead of the last sample by how far an error in the weights would move its score.
// The small random part puts ties in order.
func (c *scorer) distance(i int, lead, tie float64) float64 {
	squares := 1.0
	for p, j := range c.index {
		squares += c.value[p] * c.value[p] * c.spreads[j]
	}
	const odd = 0x9e3779b97f4a7c15
	return (lead + tie*float64(uint64(i+1)*odd>>11)/(1<<53)) / math.Sqrt(squares)
}

// band says which samples are near a kink.
type band struct {
	// Samples within distance are kept, and the others tie if their lead is under tie.
	distance, tie float64
}

const (
	// tieShare of the mean lead is a lead that a solve's own error accounts for.
	tieShare = 1e-4
	// rankedSamples is how many are enough to place a threshold.
	rankedSamples = 10_000
)

// threshold returns the band that holds about the given share of the samples.
func (s *solver) threshold(w []float64, share float64) (b band) {
	if share >= 1 || len(s.sample) == 0 || s.spreads == nil {
		return band{distance: math.Inf(1)}
	}
	c, step := s.newScorer(w), 1+len(s.sample)/rankedSamples
	var distances []float64
	for at := 0; at < len(s.sample); at += step {
		_, lead, _ := c.score(int(s.sample[at]))
		b.tie += tieShare * lead * float64(step) / float64(len(s.sample))
	}
	b.tie = max(b.tie, 1e-100)
	for at := 0; at < len(s.sample); at += step {
		_, lead, _ := c.score(int(s.sample[at]))
		distances = append(distances, c.distance(int(s.sample[at]), lead, b.tie))
	}
	slices.Sort(distances)
	b.distance = distances[int(share*float64(len(distances)))]
	return b
}

// poolsPerPart counts a pool for each label and piece, and one more for each label's ties.
func (s *solver) poolsPerPart() int { return s.Classes * (s.Classes + 1) }

// checkEvery samples, some milliseconds' worth, a pass looks at its context.
const checkEvery = 1 << 14

// partition keeps the samples within the band and pools the others. It returns the objective of the weights.
func (s *solver) partition(ctx context.Context, w []float64, near band) (float64, error) {
	team := s.monitor.Team
	s.pools = make([]pool, team.Size()*s.poolsPerPart())
	losses := make([]float64, team.Size())
	team.Split(s.Len(), team.Size(), func(part, from, to int) {
		c, sum := s.newScorer(w), 0.0
		for i := from; i < to && (i%checkEvery != 0 || ctx.Err() == nil); i++ {
			cost := s.CostOf(i)
			if cost == 0 {
				continue
			}
			top, lead, loss := c.score(i)
			if sum += cost * loss; s.pool[i] == kept || c.distance(i, lead, near.tie) <= near.distance {
				s.pool[i] = kept
				continue
			}
			if lead < near.tie {
				top = s.Classes
			}
			at := part*s.poolsPerPart() + s.LabelOf(i)*(s.Classes+1) + top
			s.pool[i] = int32(at)
			s.pools[at].add(s.LabelOf(i), s.columns, cost, s.MarginOf(i), c.index, c.value)
		}
		losses[part] = sum
	})
	return s.penalty(w) + floats.Sum(losses), ctx.Err()
}

func (s *solver) penalty(w []float64) (sum float64) {
	for c, v := range w {
		sum += s.Penalty[c/s.Width()] * math.Abs(v)
	}
	return sum
}

// evaluate returns the objective of some weights, and the pooled samples that are not on their pool's piece.
func (s *solver) evaluate(w []float64) (objective float64, strays []int32) {
	team := s.monitor.Team
	losses, worst, found := make([]float64, team.Size()), make([]float64, team.Size()), make([][]int32, team.Size())
	tie := s.threshold(w, 0).tie * tieShare
	team.Split(s.Len(), team.Size(), func(part, from, to int) {
		c, sum, largest := s.newScorer(w), 0.0, 0.0
		var own []int32
		for i := from; i < to; i++ {
			if cost := s.CostOf(i); cost > 0 {
				top, lead, loss := c.score(i)
				if sum += cost * loss; loss > largest {
					largest = loss
				}
				if s.pool[i] != kept && lead > tie && int(s.pool[i])%(s.Classes+1) != top {
					own = append(own, int32(i))
				}
			}
		}
		losses[part], worst[part], found[part] = sum, largest, own
	})
	if s.solution != nil && s.solution.Objective == 0 && slices.Max(worst) <= s.rounding(w) {
		return 0, nil
	}
	return s.penalty(w) + floats.Sum(losses), slices.Concat(found...)
}

// rounding returns the loss of a sample that counts as none, where the weights fit the small program exactly.
func (s *solver) rounding(w []float64) float64 {
	terms := 0.0
	for c, v := range w {
		terms += math.Abs(v) / math.Sqrt(s.spreads[c/s.Width()])
	}
	return maxsum.ExactFit * (terms + floats.Norm(s.Margin, math.Inf(1)))
}
