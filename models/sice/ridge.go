package sice

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"
)

// chance is the correlation that d variables show by chance in n samples, about.
func (p *problem) chance() float64 {
	return math.Sqrt(math.Log(float64(p.s.Order()+1)) / float64(p.s.Samples()))
}

// chanceEdges is how many neighbours a variable may get by chance, at the least λ that cross-validation takes. Below
// that, held-out predictions go on improving while the graph fills with false edges.
const chanceEdges = 0.3

func (p *problem) chanceLambda() float64 { return p.lambdaAdmitting(chanceEdges) }

// strictLambda admits about one edge by chance, and one more for every two hundred variables.
func (p *problem) strictLambda() float64 {
	return p.lambdaAdmitting(min(chanceEdges, 0.01+2/float64(p.s.Order())))
}

// lambdaAdmitting returns the λ at which an independent variable expects so many neighbours, from the correlation at
// which a first one enters.
func (p *problem) lambdaAdmitting(neighbours float64) float64 {
	d, n := float64(p.s.Order()), float64(p.s.Samples())
	size := slices.Min(p.s.Sizes)
	covariance := distuv.UnitNormal.Quantile(1-neighbours/(2*d)) / math.Sqrt(n) * (size*size - p.Ridge)
	if p.Method == Neighborhood {
		return min(p.top(), covariance)
	}
	return min(p.top(), covariance/(covariance+size*p.largestSize))
}

// top is a λ with no edges, or hardly any. With equal variances, no entry off CLIME's diagonal can appear above one half.
func (p *problem) top() float64 {
	switch {
	case p.Method == Neighborhood:
		return 0.95 * p.largestSize * p.largestSize
	case p.Unstandardized:
		return 0.95
	}
	return 0.5
}

// chooseRidge gives a singular S the ridge √(log d / n) of Cai, Liu and Luo, in units of the least variance. Without
// one, only a λ that leaves no edges may be feasible.
func (p *problem) chooseRidge(ctx context.Context) (err error) {
	if p.Lambda > 0 || p.Ridge > 0 || p.NoRidge || p.Covariance || !p.s.Singular(ctx) {
		return nil
	}
	least := slices.Min(p.s.Sizes)
	p.Ridge, err = strconv.ParseFloat(strconv.FormatFloat(p.chance()*least*least, 'g', 2, 64), 64)
	p.s.AddRidge(p.Ridge)
	return err
}
