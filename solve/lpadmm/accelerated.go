package lpadmm

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
	"github.com/sparselp/sparselp/sparse"
)

// accelerated minimises ‖x − ux‖²/2 + Σ Kᵢ(aᵢ·x − urᵢ)²/2 by accelerated coordinate descent with
// non-uniform sampling: the paper's Algorithm 2.
//
// The method mixes two sequences at every step, which would touch all of x. But the mixing leaves one
// combination of them, the mean, alone and shrinks their difference by a constant, so the difference
// is kept as a vector times a number, and a step costs one column. That number is folded back after
// every pass, before it can underflow.
type accelerated struct {
	byColumn *sparse.Matrix
	weights  []float64
	random   *sampling.Source
	order    []int32
	// roots holds the square root of each coordinate's curvature, and total their sum.
	roots []float64
	total float64
	// mean and difference represent the two sequences, and the images are their products with A.
	mean, difference, meanImage, differenceImage []float64
}

func newAccelerated(m *monitor.Monitor, f *standard.Form, weights []float64) *accelerated {
	rows, cols := f.A.Dims()
	p := &accelerated{
		byColumn: f.Transposed, weights: weights, random: sampling.NewSource(m.Seed, 0), roots: make([]float64, cols),
		mean: make([]float64, cols), difference: make([]float64, cols), meanImage: make([]float64, rows), differenceImage: make([]float64, rows),
	}
	for j := range cols {
		index, value := f.Transposed.Row(j)
		curvature := 1.0
		for e, i := range index {
			curvature += weights[i] * value[e] * value[e]
		}
		p.roots[j] = math.Sqrt(curvature)
		p.total += p.roots[j]
	}
	return p
}

// maxPasses is a round cap on the work of one projection. Each pass cuts the error by a constant
// factor in expectation.
const maxPasses = 60

func (p *accelerated) project(ctx context.Context, vx, vr, ux, ur []float64, accuracy float64) error {
	tau := 2 / (1 + math.Sqrt(4*p.total*p.total+1))
	eta := 1 / (tau * p.total * p.total)
	decay := (1 - tau) / (1 + eta)
	lead := tau / (1 - decay)
	for range maxPasses {
		if len(p.roots) == 0 || ctx.Err() != nil {
			break
		}
		squares, scale := 0.0, 1.0
		p.order = p.random.Draw(p.order, p.roots, int(p.total)+1)
		for _, j := range p.order {
			index, value := p.byColumn.Row(int(j))
			mix := (tau - lead) * scale
			gradient := p.mean[j] + mix*p.difference[j] - ux[j]
			for e, i := range index {
				gradient += value[e] * p.weights[i] * (p.meanImage[i] + mix*p.differenceImage[i] - ur[i])
			}
			gradientStep, mirrorStep := -gradient/(p.roots[j]*p.roots[j]), -gradient*eta*p.total/(p.roots[j]*(1+eta))
			squares, scale = squares+gradient*gradient/p.roots[j], scale*decay
			p.mean[j], p.difference[j] = p.mean[j]+gradientStep+lead*(mirrorStep-gradientStep), p.difference[j]+(mirrorStep-gradientStep)/scale
			kernel.SparseAxpy(p.meanImage, gradientStep+lead*(mirrorStep-gradientStep), index, value)
			kernel.SparseAxpy(p.differenceImage, (mirrorStep-gradientStep)/scale, index, value)
		}
		kernel.Scale(p.difference, scale, p.difference)
		kernel.Scale(p.differenceImage, scale, p.differenceImage)
		if math.Sqrt(squares) <= errorShare*accuracy && !math.IsInf(accuracy, 0) {
			break
		}
	}
	// The next projection starts from this solution, with no momentum.
	kernel.Axpy(p.mean, -lead, p.difference)
	clear(p.difference)
	clear(p.differenceImage)
	p.byColumn.MulT(p.meanImage, p.mean)
	twiceTheWay(vx, ux, p.mean)
	twiceTheWay(vr, ur, p.meanImage)
	return ctx.Err()
}
