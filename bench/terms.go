package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit/spelling"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// fitTerms returns the median time of compiling a model and solving it to 1e-6.
func (b *bench) fitTerms(name string, terms ...formulate.Term) (seconds float64, solution *lp.Solution) {
	seconds, err := b.median(clocked(func() error {
		p, err := formulate.Model{Terms: terms}.Problem()
		if err == nil {
			solution, err = solve.Solve(context.Background(), p, solve.Settings{Tolerance: 1e-6})
		}
		return err
	}))
	if b.keep(err); err == nil && solution.Status != lp.Optimal {
		b.fail(name, "the status is "+solution.Status.String())
	}
	return seconds, solution
}

// constraints adds to an SVM what binds: a bound on each of its three largest weights, and then a constraint on the next three.
func (b *bench) constraints() error {
	header("case", "seconds", "with three bounds", "and a constraint", "larger ratio")
	var ratios []float64
	for _, c := range b.svmCases("exact") {
		data, err := b.load(c.File, datasets.Labelled)
		if err != nil {
			return err
		}
		classes, labels := slices.Compact(slices.Sorted(slices.Values(data.Y))), make([]int, len(data.Y))
		for i, y := range data.Y {
			labels[i], _ = slices.BinarySearch(classes, y)
		}
		terms := []formulate.Term{formulate.MulticlassHinge{X: data.X, Class: labels, Classes: len(classes)}, formulate.L1{Lambda: c.Lambda}}
		plain, solution := b.fitTerms(c.Name, terms...)
		_, n := data.X.Dims()
		if len(classes) > 2 {
			n *= len(classes)
		}
		bounds, sum := halved(solution.X[:n])
		bounded, _ := b.fitTerms(c.Name, append(terms, bounds)...)
		constrained, _ := b.fitTerms(c.Name, append(terms, bounds, sum)...)
		ratios = append(ratios, max(bounded, constrained)/plain)
		row(c.Name, figure(plain), figure(bounded), figure(constrained), figure(ratios[len(ratios)-1]))
	}
	if fmt.Println(); len(ratios) > 0 {
		atMost("Geometric mean of the ratios", geometricMean(ratios), 2)
		atMost("Largest ratio", slices.Max(ratios), 2)
	}
	return nil
}

// halved returns terms that hold the three largest weights, and the signed sum of the next three, to half their size.
func halved(w []float64) (formulate.Bounds, formulate.Constraints) {
	order := make([]int, len(w))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(i, j int) int { return int(math.Copysign(1, math.Abs(w[j])-math.Abs(w[i]))) })
	bounds := formulate.Bounds{Lower: slices.Repeat([]float64{math.Inf(-1)}, len(w)), Upper: slices.Repeat([]float64{math.Inf(1)}, len(w))}
	signs, limit := mat.NewDense(1, len(w), nil), 0.0
	for at := range 3 {
		j, next := order[at], order[3+at]
		bounds.Lower[j], bounds.Upper[j] = -math.Abs(w[j])/2, math.Abs(w[j])/2
		signs.Set(0, next, math.Copysign(1, w[next]))
		limit += math.Abs(w[next]) / 2
	}
	return bounds, formulate.Constraints{A: signs, Upper: []float64{limit}}
}

// scaling solves a tall, a banded and a grid model as MPS, at a usual size and at ten times that.
func (b *bench) scaling() error {
	header("model", "seconds", "at ten times", "ratio", "target", "iterations", "at ten times", "peak MB", "at ten times")
	tall := func(kind spelling.Kind) func(int) (*lp.Problem, error) {
		return func(times int) (*lp.Problem, error) {
			return spelling.Model{Kind: kind, Seed: 1, Samples: 20_000 * times, Features: 20, Density: 1}.Write(&spelling.Writer{Style: 1})
		}
	}
	for _, c := range []struct {
		name   string
		target float64
		write  func(times int) (*lp.Problem, error)
	}{
		{"Chebyshev fit, 20,000 × 20", 15, tall(spelling.Chebyshev)},
		{"monotone median fit, 20,000 × 20", 15, tall(spelling.Monotone)},
		{"trend filter, 25,000 points", 15, func(times int) (*lp.Problem, error) { return trendFilter(25_000 * times) }},
		{"total variation, 160 × 160", 40, func(times int) (*lp.Problem, error) { return totalVariation(int(160 * math.Sqrt(float64(times)))) }},
	} {
		if !b.only.MatchString(c.name) {
			continue
		}
		usual := b.timed("solvelp", b.written(c.write(1)))
		tenfold := b.timed("solvelp", b.written(c.write(10)))
		b.check(reference{Name: c.name}, tenfold, 0)
		row(c.name, figure(usual.Seconds.Solve), figure(tenfold.Seconds.Solve), figure(tenfold.Seconds.Solve/usual.Seconds.Solve), number(c.target),
			whole(usual.Iterations), whole(tenfold.Iterations), figure(usual.megabytes), figure(tenfold.megabytes))
	}
	return nil
}

// smoothed writes ‖u − y‖₁ + λ·Σ|each of some differences of u|, with a variable for every magnitude.
func smoothed(y []float64, lambda float64, differences func(u []spelling.Affine, each func(spelling.Affine))) (*lp.Problem, error) {
	w := &spelling.Writer{Style: 1}
	u, terms := make([]spelling.Affine, len(y)), []spelling.Affine(nil)
	for i := range u {
		u[i] = spelling.Affine{Terms: []lp.Term{w.Variable(0, math.Inf(-1), math.Inf(1)).Times(1)}}
		terms = append(terms, w.Abs(u[i].Plus(-y[i])))
	}
	differences(u, func(d spelling.Affine) { terms = append(terms, w.Abs(d).Times(lambda)) })
	return w.Minimise(spelling.Sum(terms...))
}

// trendFilter fits a line with a bend every thousand points, under heavy-tailed noise.
func trendFilter(n int) (*lp.Problem, error) {
	rng, y, level, slope := rand.New(rand.NewPCG(1, 9)), make([]float64, n), 0.0, 0.0
	for i := range y {
		if i%1000 == 0 {
			slope = rng.NormFloat64() / 100
		}
		level += slope
		y[i] = level + rng.NormFloat64()/math.Sqrt(rng.ExpFloat64())
	}
	return smoothed(y, 500, func(u []spelling.Affine, each func(spelling.Affine)) {
		for i := range n - 2 {
			each(spelling.Sum(u[i], u[i+1].Times(-2), u[i+2]))
		}
	})
}

// totalVariation cleans a picture of rings, of which a fifth of the pixels are black or white.
func totalVariation(side int) (*lp.Problem, error) {
	rng, y := rand.New(rand.NewPCG(1, 10)), make([]float64, side*side)
	for at := range y {
		if y[at] = math.Round(128 + 90*math.Sin(math.Hypot(float64(at/side), float64(at%side))/9) + 3*rng.NormFloat64()); rng.IntN(5) == 0 {
			y[at] = float64(255 * rng.IntN(2))
		}
	}
	return smoothed(y, 0.55, func(u []spelling.Affine, each func(spelling.Affine)) {
		for at := range u {
			if at >= side {
				each(spelling.Sum(u[at], u[at-side].Times(-1)))
			}
			if at%side > 0 {
				each(spelling.Sum(u[at], u[at-1].Times(-1)))
			}
		}
	})
}
