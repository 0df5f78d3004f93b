package sice

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// Correlation says what S is made from.
type Correlation int

const (
	// Pearson takes the values as they are.
	Pearson Correlation = iota
	// Spearman takes their ranks. No outlier can then make an edge, and the precision is that of the
	// transformed variables at variance one. Ties share their mean rank.
	Spearman
	// NormalScores goes on to take the normal quantile of each rank, over one more than the number of samples.
	NormalScores
)

// transformed replaces each column by its scores. They are shifted so that zeros stay zero, which changes no correlation.
func (c Correlation) transformed(x *sparse.Matrix, threads int) *sparse.Matrix {
	n, d := x.Dims()
	byVariable, team := x.Transpose(), parallel.NewTeam(threads)
	defer team.Close()
	scores := make([]float64, 2*n+1)
	for twice := 2; twice <= 2*n; twice++ {
		if scores[twice] = float64(twice); c == NormalScores {
			scores[twice] = distuv.UnitNormal.Quantile(float64(twice) / float64(2*n+2))
		}
	}
	team.For(d, 100*(1+x.NonZeros()/d), func(from, to int) {
		for j := from; j < to; j++ {
			// The transpose is this function's own.
			_, values := byVariable.Row(j)
			rank(values, n, scores)
		}
	})
	return byVariable.Transpose()
}

// rank replaces the stored values of a column of n by their scores, less that of zero, at variance one.
func rank(values []float64, n int, byTwiceRank []float64) {
	sorted := slices.Sorted(slices.Values(values))
	unstored := n - len(values)
	score := func(v float64) float64 {
		below := sort.SearchFloat64s(sorted, v)
		upTo := below + sort.Search(len(sorted)-below, func(i int) bool { return sorted[below+i] > v })
		if v > 0 {
			below += unstored
		}
		if v >= 0 {
			upTo += unstored
		}
		return byTwiceRank[below+upTo+1]
	}
	origin, sum, squares := 0.0, 0.0, 0.0
	if unstored > 0 {
		origin = score(0)
	}
	for i, v := range values {
		values[i] = score(v) - origin
		sum, squares = sum+values[i], squares+values[i]*values[i]
	}
	if variance := squares/float64(n) - sum*sum/float64(n)/float64(n); variance > 1e-12*squares/float64(n) {
		floats.Scale(1/math.Sqrt(variance), values)
	}
}

const (
	// dominant is the share of a variable's variance that one sample must have, and at least so many times its fair share.
	dominant, unfair = 0.2, 30
	// tailed is the share of such variables from which ranks are advised.
	tailed = 0.05
)

// adviseOnTails warns if single samples decide the correlations of many variables.
func (p *problem) adviseOnTails() {
	n, d := p.x.Dims()
	// In sparse data every value is such a sample, and ranks would change nothing.
	if p.Correlation != Pearson || p.Covariance || 2*p.x.NonZeros() < n*d {
		return
	}
	means, furthest := make([]float64, d), make([]float64, d)
	p.x.MulT(means, slices.Repeat([]float64{1 / float64(n)}, n))
	_, index, value := p.x.Raw()
	for e, j := range index {
		if off := math.Abs(value[e] - means[j]); off > furthest[j] {
			furthest[j] = off
		}
	}
	floats.Div(furthest, p.deviations)
	if count := floats.Count(func(z float64) bool { return z*z > max(dominant*float64(n), unfair) }, furthest); float64(count) >= tailed*float64(d) {
		p.warnings = append(p.warnings, fmt.Sprintf("the tails are heavy: in %d of the %d variables one sample has over a fifth of the variance, so single samples may drive "+
			"the strongest edges; Options.Correlation spearman or normal-scores prevents that", count, d))
	}
}
