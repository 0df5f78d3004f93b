package rcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/sparse"
)

// nsync is the primal method. It moves one weight by its gradient over the bound on its curvature.
type nsync struct {
	state
	byFeature *sparse.Matrix
	// steps holds n/(β‖column‖² + λn).
	steps, w, image []float64
	// reach holds the largest magnitude in each column.
	reach []float64
	// scores is X·w and alpha the matching dual. For the logistic loss the steps keep odds, which
	// is exp(y·score), in place of the scores.
	scores, alpha, odds []float64
}

func newNSync(base state) *nsync {
	n, d := base.X.Dims()
	s := &nsync{
		state: base, byFeature: base.X.Transpose(), steps: make([]float64, d), reach: make([]float64, d),
		w: make([]float64, d), image: make([]float64, d), scores: make([]float64, n), alpha: make([]float64, n), odds: make([]float64, n),
	}
	for j := range d {
		_, value := s.byFeature.Row(j)
		squares := 0.0
		for _, v := range value {
			squares, s.reach[j] = squares+v*v, max(s.reach[j], math.Abs(v))
		}
		s.steps[j] = 1 / (s.Loss.smoothness()*squares/float64(n) + s.Lambda)
	}
	return s
}

func (s *nsync) startAt(w []float64) { copy(s.w, w) }

// nsyncEntryCost and nsyncStepCost are rough estimates, in simple operations, for passCost.
const nsyncEntryCost, nsyncStepCost = 6, 60

func (s *nsync) cost() int { return nsyncEntryCost*s.X.NonZeros() + nsyncStepCost*len(s.w) }

func (s *nsync) coordinates() *sparse.Matrix { return s.byFeature }

func (s *nsync) transposed() *csr.Rows { return csr.View(s.byFeature) }

func (s *nsync) endPass() {}

func (s *nsync) update(coordinates []int32) {
	n := float64(len(s.Y))
	for _, j := range coordinates {
		index, value := s.byFeature.Row(int(j))
		if s.Loss == Logistic {
			move := s.logisticMove(j, index, value)
			s.w[j] += move
			s.moveOdds(move, index, value)
			continue
		}
		move := s.steps[j] * (kernel.SparseDot(index, value, s.alpha)/n - s.penaltySlope(s.w, j))
		s.w[j] += move
		for p, i := range index {
			s.scores[i] += move * value[p]
			s.alpha[i] = s.Loss.dual(s.scores[i], s.Y[i])
		}
	}
}

// logisticMove takes the longer of two steps that cannot overshoot: the paper's, and one from the
// local curvature, which grows by at most a factor e for each unit that a score moves.
func (s *nsync) logisticMove(j int32, index []int32, value []float64) float64 {
	// slope is −∇ⱼP.
	slope, curvature, n := 0.0, 0.0, float64(len(s.Y))
	for p, i := range index {
		v, share := value[p], math.Abs(s.alpha[i])
		slope += v * s.alpha[i]
		curvature += v * v * share * (1 - share)
	}
	slope, curvature = slope/n-s.penaltySlope(s.w, j), curvature/n+s.Lambda
	// This is just below log(1 + reach·newton)/reach.
	newton := math.Abs(slope) / curvature
	return math.Copysign(max(s.steps[j]*math.Abs(slope), newton/(1+s.reach[j]*newton/2)), slope)
}

// moveOdds takes an exponential only when the entry changes, which in counts and indicators is seldom.
func (s *nsync) moveOdds(move float64, index []int32, value []float64) {
	entry, factors := 0.0, [2]float64{1, 1}
	for p, i := range index {
		if value[p] != entry {
			entry, factors[0] = value[p], math.Exp(move*value[p])
			factors[1] = 1 / factors[0]
		}
		y := s.Y[i]
		s.odds[i] *= factors[math.Float64bits(y)>>63]
		s.alpha[i] = y / (1 + s.odds[i])
	}
}

// maxMargin keeps the odds finite: exp overflows near 710, and the loss has no curvature long before.
const maxMargin = 500

func (s *nsync) point() (w, scores, alpha, image []float64) {
	s.x.Mul(s.team, s.scores, s.w, 1)
	for i, y := range s.Y {
		s.alpha[i], s.odds[i] = s.Loss.dual(s.scores[i], y), math.Exp(max(-maxMargin, min(maxMargin, y*s.scores[i])))
	}
	s.imageOf(s.image, s.alpha)
	return s.w, s.scores, s.alpha, s.image
}
