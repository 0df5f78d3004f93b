package tableau

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// These are round values, with no record of tuning.
const (
	// roundingLevel is the relative tolerance on values and reduced costs, and the size up to which an entry blocks nothing.
	roundingLevel = 1e-11
	// safePivot is the least entry to pivot on. A smaller one may be all rounding, as where S is singular.
	safePivot = 1e-6
	// maxIdle pivots in a row that do not lower t may be a cycle.
	maxIdle = 50
)

// Run pivots until t falls to stop, and reports whether it has. It gives up at the limit on pivots, on cancellation,
// and before a pivot that is not safe.
func (t *Tableau) Run(ctx context.Context, stop float64, limit int) bool {
	for t.pivots < limit && t.idle < maxIdle && (t.pivots%mostPending != 0 || ctx.Err() == nil) {
		p, side, at := t.nextEvent()
		if p < 0 || at <= stop {
			return true
		}
		if t.idle++; at < t.t*(1-roundingLevel) {
			t.idle = 0
		}
		if t.t = at; !t.pivot(p, side) {
			return false
		}
		t.pivots++
	}
	return false
}

// nextEvent returns the dependent quantity that first meets a bound as t falls, +1 for the upper or −1 for the lower, and that t.
func (t *Tableau) nextEvent() (p int, side, at float64) {
	n := len(t.value)
	rates, lower, upper, widening := t.rate[:n], t.lower[:n], t.upper[:n], t.widening[:n]
	p = -1
	for i, value := range t.value {
		// Few quantities are out of bounds at the t of the best event so far.
		now, room := value+at*rates[i], at*widening[i]+t.valueNoise
		if now-room <= upper[i] && now+room >= lower[i] {
			continue
		}
		p, side = i, math.Copysign(1, now-upper[i])
		excess, rate := max(value-upper[i], lower[i]-value), widening[i]-side*rates[i]
		if !(rate > 0 && excess/rate < t.t) {
			return p, side, t.t
		}
		at = excess / rate
	}
	return p, side, at
}

// pivot fixes dependent p at the bound that it has met, unless that is not safe.
func (t *Tableau) pivot(p int, side float64) bool {
	row, leaving, longest := t.matrix.row(p), t.dependent[p], math.MaxFloat64
	if !leaving.isRow {
		longest = 2 * t.scales[leaving.index]
	}
	q := t.ratioTest(row, side, longest)
	switch {
	case q >= 0 && math.Abs(row[q]) > safePivot:
		t.exchange(p, side, row, q, math.Copysign(1, side*row[q]))
	case q < 0 && !leaving.isRow:
		// The variable passes through zero, and stays in the support.
		kernel.Axpy(t.reducedCost, side*longest, row)
		leaving.sign = side
		t.setDependent(p, leaving, t.value[p], t.rate[p])
	default:
		return false
	}
	return true
}

// ratioTest returns the independent quantity whose reduced cost first meets a bound along side·row, or −1 if none does
// within the longest step. The bounds are relaxed a little, so that among near ties the largest pivot wins.
func (t *Tableau) ratioTest(row []float64, side, longest float64) (q int) {
	n := len(row)
	costs, low, high := t.reducedCost[:n], t.low[:n], t.high[:n]
	q, step := -1, side*longest
	for j, entry := range row {
		if cost := costs[j] + step*entry; cost >= low[j] && cost <= high[j] || math.Abs(entry) <= roundingLevel {
			continue
		}
		distance := high[j] - costs[j]
		if side*entry < 0 {
			distance = costs[j] - low[j]
		}
		if length := (max(0, distance) + t.costNoise) / math.Abs(entry); length < side*step {
			q, step = j, side*length
		}
	}
	return q
}

// exchange fixes dependent p, whose row was read last, at the bound on the given side. It frees independent q, with its
// reduced cost at the bound on costSide.
func (t *Tableau) exchange(p int, side float64, row []float64, q int, costSide float64) {
	leaving, entering, pivot := t.dependent[p], t.independent[q], row[q]
	bound, costBound := t.upper[p], t.high[q]
	if side < 0 {
		bound = t.lower[p]
	}
	if costSide < 0 {
		costBound = t.low[q]
	}

	dualStep := (costBound - t.reducedCost[q]) / pivot
	kernel.Axpy(t.reducedCost, dualStep, row)
	reducedCost := -dualStep
	if !leaving.isRow {
		reducedCost -= leaving.sign * t.scales[leaving.index]
	}
	leaving.sign = side
	t.setIndependent(q, leaving, reducedCost)

	column, step, stepRate := t.matrix.column(q), (bound-t.value[p])/pivot, (side*t.widening[p]-t.rate[p])/pivot
	kernel.Axpy(t.value, step, column)
	kernel.Axpy(t.rate, stepRate, column)
	if entering.isRow {
		share := entering.sign * t.scales[entering.index]
		step, stepRate = step+share*t.lowest, stepRate+share
	}
	entering.sign = -costSide
	t.setDependent(p, entering, step, stepRate)
	t.matrix.exchange(p, q)
}
