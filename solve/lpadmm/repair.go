package lpadmm

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// These were chosen on noisy signals of length 65,536 and on inpainting.
const (
	// A repair takes a step for each iterationsPerRepair so far, which keeps it under a fifth of the run. Fewer than
	// leastRepair steps gain nothing, and more than mostRepair little.
	iterationsPerRepair, leastRepair, mostRepair = 16, 8, 40
	// repairInset is the share of the tolerance by which a repair aims inside the dual constraints.
	repairInset = 0.1
)

// repaired returns duals near y that break their constraints far less, or nil if it is too early for that. A certifier
// scales all of y by its one worst correlation, where this moves only what each violation involves. It takes gradient
// steps of Barzilai and Borwein's length on the squared violations, and leaves the duals of idle inequalities at zero.
func (s *solver) repaired(ctx context.Context, y []float64) []float64 {
	steps := min(mostRepair, s.monitor.Iterations()/iterationsPerRepair)
	if steps < leastRepair || s.normSquared == 0 || s.monitor.Problem.Certifier == nil {
		return nil
	}
	y, best, least := slices.Clone(y), slices.Clone(y), math.Inf(1)
	excess, gradient, previous := s.columns.v, make([]float64, len(y)), make([]float64, len(y))
	for length := 1 / s.normSquared; steps > 0 && ctx.Err() == nil; steps-- {
		s.a.MulT(excess, y)
		if worst := s.columns.violations(excess, 1-repairInset*s.monitor.Tolerance); worst < least {
			least = worst
			copy(best, y)
		}
		gradient, previous = previous, gradient
		s.a.Mul(gradient, excess)
		for i, h := range s.rows.funcs {
			if y[i] == 0 && !isEquation(h) {
				gradient[i] = 0
			}
		}
		before := kernel.Dot(previous, previous)
		if curvature := before - kernel.Dot(previous, gradient); curvature > 0 {
			length *= before / curvature
		}
		kernel.Axpy(y, -length, gradient)
	}
	return best
}

// violations replaces each correlation by how far it lies outside a share of its range, and returns the largest.
func (p *part) violations(correlations []float64, share float64) (worst float64) {
	p.eachRun(0, len(correlations), func(f piecewise.Func, from, to int) {
		low, high := math.Inf(-1), math.Inf(1)
		if math.IsInf(f.Lower, -1) {
			low = share * f.Left
		}
		if math.IsInf(f.Upper, 1) {
			high = share * f.Right
		}
		run := correlations[from:to]
		for j, g := range run {
			if run[j] = 0; g > high || g < low {
				run[j] = g - max(low, min(high, g))
				worst = max(worst, math.Abs(run[j]))
			}
		}
	})
	return worst
}
