package rcd

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// solveWithIntercept makes the intercept a last, constant feature. It also centres the features that most samples have,
// which changes only the intercept, and keeps them from pulling against it.
func (m Method) solveWithIntercept(ctx context.Context, p *Problem, settings solve.Settings) (*lp.Solution, error) {
	means := commonMeans(p.X)
	widened, d := *p, len(means)
	x, constant, err := centredWithConstant(p.X, means)
	if err != nil {
		return nil, err
	}
	if widened.X = x; settings.Start != nil {
		w := slices.Clone(settings.Start.X)
		w[d] = (w[d] + kernel.Dot(means, w[:d])) / constant
		settings.Start = &lp.Solution{X: w}
	}
	solution := m.descend(ctx, &widened, settings)
	solution.X[d] = constant*solution.X[d] - kernel.Dot(means, solution.X[:d])
	return solution, nil
}

// commonMeans returns the mean of each feature that over half of the samples have, and zero for the others.
func commonMeans(x *sparse.Matrix) []float64 {
	n, d := x.Dims()
	_, sizes := operator.Sizes(x)
	_, index, value := x.Raw()
	means := make([]float64, d)
	for p, j := range index {
		if 2*sizes[j] > n {
			means[j] += value[p] / float64(n)
		}
	}
	return means
}

// centredWithConstant gives the constant a part of a typical sample's length, so that no side is slowed much by it.
func centredWithConstant(x *sparse.Matrix, means []float64) (_ *sparse.Matrix, constant float64, err error) {
	n, d := x.Dims()
	var centred []int32
	for j, mean := range means {
		if mean != 0 {
			centred = append(centred, int32(j))
		}
	}
	start := make([]int, 1, n+1)
	index, value := make([]int32, 0, x.NonZeros()+n), make([]float64, 0, x.NonZeros()+n)
	add := func(j int32, v float64) {
		if v != means[j] {
			index, value = append(index, j), append(value, v-means[j])
		}
	}
	for i := range n {
		columns, entries := x.Row(i)
		rest := centred
		for p, j := range columns {
			for ; len(rest) > 0 && rest[0] <= j; rest = rest[1:] {
				if rest[0] < j {
					add(rest[0], 0)
				}
			}
			add(j, entries[p])
		}
		for _, j := range rest {
			add(j, 0)
		}
		index, value = append(index, int32(d)), append(value, 0)
		start = append(start, len(index))
	}
	constant = cmp.Or(floats.Norm(value, 2)/math.Sqrt(float64(n))/4, 1)
	for _, end := range start[1:] {
		value[end-1] = constant
	}
	widened, err := sparse.New(d+1, start, index, value)
	return widened, constant, err
}

// penalised returns the weights without an intercept's.
func (s state) penalised(w []float64) []float64 {
	if s.Intercept {
		return w[:len(w)-1]
	}
	return w
}

// penaltySlope returns the penalty's derivative by one weight.
func (s state) penaltySlope(w []float64, j int32) float64 {
	if s.Intercept && int(j) == len(w)-1 {
		return 0
	}
	return s.Lambda * w[j]
}

// balanced returns a dual point near α whose sum is zero, as an intercept demands, and its image. Shrinking the duals
// of one sign keeps them in the conjugate's domain.
func (s state) balanced(alpha []float64) (_, image []float64) {
	var sums [2]float64
	for _, a := range alpha {
		sums[math.Float64bits(a)>>63] += math.Abs(a)
	}
	alpha, image = slices.Clone(alpha), make([]float64, len(s.norms))
	for i, a := range alpha {
		if s.Loss == Squared {
			alpha[i] -= (sums[0] - sums[1]) / float64(len(alpha))
		} else if a != 0 {
			alpha[i] *= min(sums[0], sums[1]) / sums[math.Float64bits(a)>>63]
		}
	}
	s.imageOf(image, alpha)
	return alpha, s.penalised(image)
}
