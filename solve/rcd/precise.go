package rcd

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
)

// A feature such as a timestamp defeats float64 twice. Its Newton system loses all digits, and its entry
// of Xᵀα, which the dual needs to within λn, is a sum of terms near 1e12. So this Newton method keeps w and
// Xᵀα in extended precision, and solves exactly on the largest features, H. Its dual point is α moved as a
// Newton step on H would move it, which makes their entries of the image equal to the weights after that step.

const (
	// largeProducts, or largeProductsPerEntry for each entry of X, may be spent on forming the system on H.
	largeProducts, largeProductsPerEntry = 100_000_000, 20
	// mostLarge features take a tenth of a second to factor.
	mostLarge = 500
	// exactUndershoot makes the line search all but exact, so that it ends on a kink and not before it.
	exactUndershoot = 1e-3
	// flatCurvature stands in for none on the linear part of the smooth hinge. Without it the step along
	// those samples would be set by λ alone.
	flatCurvature = 1e-12
	// restReduction is how far conjugate gradients solve for the other features.
	restReduction = 1e-6
)

type preciseNewton struct {
	state
	// large lists H, and place gives each feature's position there, or −1.
	large, place []int
	system       *dd.Symmetric

	w, scores, slope []dd.Float
	alpha, curvature []float64
	// largeStep is the Newton step on H alone.
	largeStep []dd.Float
}

func newPreciseNewton(ctx context.Context, base state, start []float64) (*preciseNewton, error) {
	n, d := base.X.Dims()
	s := &preciseNewton{
		state: base, place: slices.Repeat([]int{-1}, d), w: dd.Widen(start), scores: make([]dd.Float, n),
		alpha: make([]float64, n), curvature: make([]float64, n),
	}
	var largest shortlist.List
	affordable := math.Sqrt(2 * float64(max(largeProducts, largeProductsPerEntry*base.X.NonZeros())) / float64(n))
	largest.Reset(min(mostLarge, 1+int(affordable)))
	for j, norm := range base.norms {
		largest.Offer(j, norm)
	}
	s.large = largest.Items()
	for at, j := range s.large {
		s.place[j] = at
	}
	return s, s.locate(ctx)
}

// whole reports whether H is every feature, so that the steps are exact.
func (s *preciseNewton) whole() bool { return len(s.large) == len(s.w) }

// multiply returns X·v.
func (s *preciseNewton) multiply(v []dd.Float) []dd.Float {
	product := make([]dd.Float, len(s.Y))
	s.team.For(len(product), 5*(1+s.X.NonZeros()/len(product)), func(from, to int) {
		for i := from; i < to; i++ {
			index, value := s.X.Row(i)
			for p, j := range index {
				product[i] = product[i].AddMul(v[j], dd.From(value[p]))
			}
		}
	})
	return product
}

// multiplyT returns Xᵀ·v.
func (s *preciseNewton) multiplyT(v []dd.Float) []dd.Float {
	product := make([]dd.Float, len(s.w))
	for i, multiple := range v {
		index, value := s.X.Row(i)
		for p := 0; p < len(index) && multiple.Hi != 0; p++ {
			product[index[p]] = product[index[p]].AddMul(multiple, dd.From(value[p]))
		}
	}
	return product
}

// locate works out all that follows from the weights.
func (s *preciseNewton) locate(ctx context.Context) error {
	s.scores, s.system = s.multiply(s.w), dd.NewSymmetric(len(s.large))
	var row dd.Vector
	for i, y := range s.Y {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.alpha[i] = s.Loss.preciseDual(s.scores[i], y)
		s.curvature[i] = s.Loss.curvature(s.alpha[i])
		if s.Loss == SmoothHinge && math.Abs(s.alpha[i]) == 1 {
			s.curvature[i] = flatCurvature
		}
		row.Index, row.Value = row.Index[:0], row.Value[:0]
		index, value := s.X.Row(i)
		for p := 0; p < len(index) && s.curvature[i] > 0; p++ {
			if at := s.place[index[p]]; at >= 0 {
				row.Append(at, dd.From(value[p]))
			}
		}
		s.system.AddOuter(s.curvature[i], row)
	}
	for at := range s.large {
		s.system.AddDiagonal(at, s.strength())
	}
	if err := s.system.Factor(ctx); err != nil {
		return err
	}
	s.slope = s.multiplyT(dd.Widen(s.alpha))
	dd.Axpy(s.slope, dd.From(-s.strength()), s.w)
	s.largeStep = s.solveOnLarge(s.slope)
	return nil
}

func (s *preciseNewton) solveOnLarge(rhs []dd.Float) []dd.Float {
	part, step := make([]dd.Float, len(s.large)), make([]dd.Float, len(rhs))
	for at, j := range s.large {
		part[at] = rhs[j]
	}
	s.system.Solve(part)
	for at, j := range s.large {
		step[j] = part[at]
	}
	return step
}

func (s *preciseNewton) advance(ctx context.Context) error {
	step := s.largeStep
	if !s.whole() {
		rest, all := make([]float64, len(s.w)), newBlockSystem(s)
		if _, err := new(factor.CG).Solve(ctx, all, rest, dd.Round(s.slope), restReduction, maxCGSteps); err != nil {
			return err
		}
		step = dd.Widen(rest)
	}
	change := s.multiply(step)
	along, squares := s.strength()*dd.Dot(s.w, step).Hi, s.strength()*dd.Dot(step, step).Hi
	length := searchLine(dd.Dot(s.slope, step).Hi, exactUndershoot, func(length float64) float64 {
		var sum dd.Float
		for i, y := range s.Y {
			sum = sum.AddMul(change[i], dd.From(s.Loss.preciseDual(s.scores[i].AddMul(dd.From(length), change[i]), y)))
		}
		return sum.Hi - along - length*squares
	})
	// A stop must leave the point and its system in step.
	next := *s
	next.w, next.alpha, next.curvature = slices.Clone(s.w), slices.Clone(s.alpha), slices.Clone(s.curvature)
	dd.Axpy(next.w, dd.From(length), step)
	if err := next.locate(ctx); err != nil {
		return err
	}
	*s = next
	return nil
}

// dualRounds of moving α remove the rounding of the one before.
const dualRounds = 2

func (s *preciseNewton) point() (w, scores, alpha, image []float64) {
	moved, target, step := dd.Widen(s.alpha), slices.Clone(s.w), s.largeStep
	var sum []dd.Float
	for range dualRounds {
		for i, change := range s.multiply(step) {
			if s.curvature[i] != flatCurvature {
				moved[i] = s.Loss.clamp(moved[i].AddMul(change, dd.From(-s.curvature[i])), s.Y[i])
			}
		}
		dd.Axpy(target, dd.From(1), step)
		sum = s.multiplyT(moved)
		left := slices.Clone(sum)
		dd.Axpy(left, dd.From(-s.strength()), target)
		step = s.solveOnLarge(left)
	}
	w, image = dd.Round(s.w), dd.Round(sum)
	kernel.Scale(image, 1/s.strength(), image)
	return w, dd.Round(s.multiply(dd.Widen(w))), dd.Round(moved), image
}

// blockSystem is the whole Newton system in float64, preconditioned exactly on H and by a diagonal elsewhere.
type blockSystem struct {
	factor.Preconditioned
	newton *preciseNewton
}

func newBlockSystem(s *preciseNewton) blockSystem {
	normal := &factor.Normal{B: s.x, Diagonal: slices.Repeat([]float64{s.strength()}, len(s.w)), Weights: s.curvature, Team: s.team}
	diagonal := factor.NewJacobi(normal)
	// A diagonal's update cannot fail.
	_ = diagonal.Update(context.Background())
	return blockSystem{factor.Preconditioned{Normal: normal, Inverse: diagonal}, s}
}

// Precondition implements factor.System.
func (b blockSystem) Precondition(dst, x []float64) {
	b.Inverse.Precondition(dst, x)
	exact := b.newton.solveOnLarge(dd.Widen(x))
	for _, j := range b.newton.large {
		dst[j] = exact[j].Hi
	}
}
