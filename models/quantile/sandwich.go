package quantile

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// bandwidth is Hall and Sheather's for a level of 95%, halved until it fits between 0 and 1.
func bandwidth(quantile float64, samples int) float64 {
	z, critical := distuv.UnitNormal.Quantile(quantile), distuv.UnitNormal.Quantile(0.975)
	density := distuv.UnitNormal.Prob(z)
	h := math.Cbrt(critical * critical * 1.5 * density * density / (2*z*z + 1) / float64(samples))
	for h >= min(quantile, 1-quantile) {
		h /= 2
	}
	return h
}

// touching is the share of their mean distance under which two fits count as crossed at a sample, as where both pass through it.
const touching = 1e-5

// densities estimates that of each label at a quantile, from the distance between the fits just above and just below.
func (d *design) densities(ctx context.Context, quantile float64) ([]float64, error) {
	h, rise, settings := bandwidth(quantile, len(d.y)), make([]float64, len(d.columns)), d.settings
	settings.Tolerance = fineGap
	for _, side := range []float64{-1, 1} {
		solution, err := d.fit(ctx, formulate.Pinball{X: d.x, Y: d.y, Weights: d.weights, Quantile: quantile + side*h}, settings)
		if err != nil {
			return nil, err
		}
		kernel.Axpy(rise, side, solution.X)
	}
	densities := make([]float64, len(d.y))
	d.x.Mul(densities, rise)
	least := max(touching*floats.Norm(densities, 1), 1e-12*floats.Norm(d.y, 1)) / float64(len(d.y))
	for i, distance := range densities {
		if densities[i] = 0; distance > least {
			densities[i] = 2 * h / distance
		}
	}
	return densities, nil
}

// sandwich returns the roots of the diagonal of τ(1 − τ)·H⁻¹·J·H⁻¹, where J = Σ cᵢ²·xᵢxᵢᵀ and H = Σ cᵢ·fᵢ·xᵢxᵢᵀ for densities f.
// One that cannot be told is NaN.
func (d *design) sandwich(ctx context.Context, quantile float64) ([]float64, error) {
	densities, err := d.densities(ctx, quantile)
	if err != nil {
		return nil, err
	}
	n := len(d.columns)
	bread, meat := d.gram(func(i int) float64 { return d.weights[i] * densities[i] }), d.gram(func(i int) float64 { return d.weights[i] * d.weights[i] })
	// A rare value's rows may all be crossed. The other coefficients are then measured as if its own were known.
	deviations, unknown := make([]float64, n), make([]bool, n)
	for at := range unknown {
		if unknown[at] = bread.At(at, at) == 0; unknown[at] {
			bread.SetSym(at, at, 1)
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(bread) {
		return slices.Repeat([]float64{math.NaN()}, n), nil
	}
	for at := range deviations {
		contrast := mat.NewVecDense(n, nil)
		if at == 0 {
			contrast.ScaleVec(-1, mat.NewVecDense(n, d.means))
		}
		contrast.SetVec(at, 1)
		// The only error is a warning of the condition, which the columns' units alone can raise.
		_ = factor.SolveVecTo(contrast, contrast)
		if deviations[at] = math.Sqrt(quantile * (1 - quantile) * mat.Inner(contrast, meat, contrast)); unknown[at] {
			deviations[at] = math.NaN()
		}
	}
	return deviations, nil
}
