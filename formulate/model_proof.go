package formulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// Bind implements lp.Binder.
func (g *general) Bind(team *lp.Team) lp.Certifier {
	bound := *g
	bound.fitter = &dualfit.Fitter{A: csr.View(g.a), Team: team}
	return &bound
}

// metShare is the share of its terms by which a constraint may be unmet.
const metShare = 1e-9

// Primal implements lp.Certifier. It sets the residuals' variables, and only checks the constraints.
func (g *general) Primal(x []float64) float64 {
	objective, _, met := g.measure(x)
	if !met {
		return math.Inf(1)
	}
	return objective
}

// Evaluate implements the monitor's Evaluator.
func (g *general) Evaluate(x []float64) (objective, violation float64) {
	objective, violation, _ = g.measure(x)
	return objective, violation
}

func (g *general) measure(x []float64) (objective, violation float64, met bool) {
	w := x[:len(g.weights)]
	for j := range w {
		w[j] = g.weights[j].Clamp(w[j])
		objective += g.weights[j].Value(w[j])
	}
	scores, terms := make([]float64, len(g.lower)), operator.RowMagnitudes(g.a, w)
	g.a.Mul(scores, w)
	met = !math.IsNaN(objective)
	check := func(excess, scale float64) { violation, met = max(violation, excess), met && excess <= metShare*scale }
	for i, score := range scores {
		side := min(max(score, g.lower[i]), g.upper[i])
		if i < g.firstLoss {
			check(math.Abs(side-score), terms[i]+math.Abs(side))
			continue
		}
		x[g.partOf(i)], x[g.partOf(i)+1] = max(0, side-score), max(0, score-side)
		if loss := i - g.firstLoss; loss < len(g.losses.Cost) {
			objective += g.losses.Loss(loss, side-score)
		}
	}
	for _, sum := range g.sums {
		check(floats.Sum(x[g.partOf(sum.from):g.partOf(sum.to)])-sum.limit, sum.limit+floats.Sum(terms[sum.from:sum.to]))
	}
	return objective, violation, met
}

// dualRange returns the interval of a row's dual.
func (g *general) dualRange(i int) (lower, upper float64) {
	if loss := i - g.firstLoss; loss >= 0 && loss < len(g.losses.Cost) {
		return -g.losses.Loss(loss, -1), g.losses.Loss(loss, 1)
	}
	f := piecewise.Row(g.lower[i], g.upper[i])
	return f.Lower, f.Upper
}

// pullRange returns the interval of a weight's entry of Aᵀy, outside which the bound is −Inf.
func (g *general) pullRange(j int) (lower, upper float64) {
	f, lower, upper := g.weights[j], math.Inf(-1), math.Inf(1)
	if math.IsInf(f.Lower, 0) {
		lower = f.Left
	}
	if math.IsInf(f.Upper, 0) {
		upper = f.Right
	}
	return lower, upper
}

// holdingRounds bounds the search for the weights whose constraints must be held.
const holdingRounds = 4

// Dual implements lp.Certifier. It moves the duals until no weight's pull is outside its range.
func (g *general) Dual(y []float64) float64 {
	if g.fitter == nil {
		return g.Bind(nil).Dual(y)
	}
	duals, pulls := y[:len(g.lower)], make([]float64, len(g.weights))
	for i, v := range duals {
		lower, upper := g.dualRange(i)
		duals[i] = min(max(v, lower), upper)
	}
	var held []int32
	for round := 0; ; round++ {
		g.a.MulT(pulls, duals)
		before := len(held)
		for j, pull := range pulls {
			lower, upper := g.pullRange(j)
			if _, already := slices.BinarySearch(held[:before], int32(j)); !already && !(pull > lower && pull < upper) {
				held = append(held, int32(j))
			}
		}
		if len(held) == before {
			return g.bound(y, pulls)
		}
		if slices.Sort(held); round == holdingRounds || g.fitter.Fit(duals, held, g.dualRange, g.pullRange) > 1 {
			return math.Inf(-1)
		}
	}
}

// bound returns the dual objective, and sets the duals of the sums' rows.
func (g *general) bound(y, pulls []float64) float64 {
	sum, terms := 0.0, 0.0
	add := func(v float64) { sum, terms = sum+v, terms+math.Abs(v) }
	for i, dual := range y[:len(g.lower)] {
		f := piecewise.Row(g.lower[i], g.upper[i])
		add(-f.Value(dual))
	}
	for at, s := range g.sums {
		y[len(g.lower)+at] = -floats.Norm(y[s.from:s.to], math.Inf(1))
		add(s.limit * y[len(g.lower)+at])
	}
	for j, pull := range pulls {
		value, _ := g.weights[j].Minimum(pull)
		add(value)
	}
	return sum - roundingAllowance*terms
}
