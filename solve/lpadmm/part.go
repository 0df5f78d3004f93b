package lpadmm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// part is the iterate on the variables or on the rows.
type part struct {
	team *parallel.Team
	// funcs has the variables' functions, or those of the rows' duals. It is nil if runs has them.
	funcs []piecewise.Func
	runs  []run
	// weights is K for the rows, and nil for the variables.
	weights []float64
	// sides is the right-hand side, set only if the part is rows that are all equations.
	sides []float64

	// u is z reflected through the proximal step, and u + v is u reflected through the graph.
	z, u, v []float64
	// anchor is z at the last restart, and anchorPrimal its proximal point.
	anchor, anchorPrimal []float64
}

// run is the variables before end, and after the last run, that share a function whose step has a kernel.
type run struct {
	piecewise.Func
	end int
}

// mostRuns covers a signal and its residuals, with room to spare.
const mostRuns = 8

// findRuns returns the variables' functions as a few runs, or nil if they are not.
func findRuns(p *lp.Problem) (runs []run) {
	_, cols := p.A.Dims()
	for first := 0; first < cols; {
		f, end := piecewise.Column(p, first), cols
		if len(runs) == mostRuns || !shareable(f) {
			return nil
		}
		for _, values := range [][]float64{p.Cost, p.L1, p.Lower, p.Upper} {
			for j := first; j < min(end, len(values)); j++ {
				if values[j] != values[first] {
					end = j
				}
			}
		}
		runs, first = append(runs, run{f, end}), end
	}
	return runs
}

// eachRun visits the variables of a range, as many at a time as share a function.
func (p *part) eachRun(from, to int, visit func(f piecewise.Func, from, to int)) {
	for j := from; j < to && p.funcs != nil; j++ {
		visit(p.funcs[j], j, j+1)
	}
	for _, r := range p.runs {
		if end := min(to, r.end); from < end {
			visit(r.Func, from, end)
			from = end
		}
	}
}

func (p *part) allocate(n int) {
	p.z, p.u, p.v, p.anchor, p.anchorPrimal = kernel.Aligned(n), kernel.Aligned(n), kernel.Aligned(n), kernel.Aligned(n), kernel.Aligned(n)
}

// shareable reports whether the proximal step of f is a plain shrinkage, for which there is a kernel.
func shareable(f piecewise.Func) bool {
	return math.IsInf(f.Upper, 1) && (f.Lower == 0 || math.IsInf(f.Lower, -1))
}

// reflectLanes is the number of float64s in the widest vector, so that each thread starts aligned.
const reflectLanes = 8

// reflect sets z to anchor + share·(u + v − anchor), and renews u. It returns the squared
// fixed-point residual: the distance from the old z to u + v.
func (p *part) reflect(anchor []float64, share, rho float64) float64 {
	if p.funcs == nil {
		return p.team.Sum(len(p.z)/reflectLanes, 1, func(from, to int) (squares float64) {
			from, to = reflectLanes*from, reflectLanes*to
			if to+reflectLanes > len(p.z) {
				to = len(p.z)
			}
			p.eachRun(from, to, func(f piecewise.Func, from, to int) {
				low := f.Left / rho
				if f.Lower == 0 {
					low = math.Inf(-1)
				}
				squares += kernel.Reflect(p.z[from:to], p.u[from:], p.v[from:], anchor[from:], share, low, f.Right/rho)
			})
			return squares
		})
	}
	if p.sides != nil {
		return p.reflectEquations(anchor, share)
	}
	return p.team.Sum(len(p.z), 2, func(from, to int) (squares float64) {
		for i := from; i < to; i++ {
			image := p.u[i] + p.v[i]
			moved, z := image-p.z[i], anchor[i]+share*(image-anchor[i])
			p.z[i] = z
			if p.weights == nil {
				squares, p.u[i] = squares+moved*moved, 2*p.funcs[i].Prox(z, 1/rho)-z
			} else {
				penalty := rho * p.weights[i]
				squares, p.u[i] = squares+p.weights[i]*moved*moved, z+2*p.funcs[i].Prox(-penalty*z, penalty)/penalty
			}
		}
		return squares
	})
}

// reflectEquations is reflect where the proximal point is the right-hand side itself.
func (p *part) reflectEquations(anchor []float64, share float64) float64 {
	return p.team.Streaming(len(p.z)).Sum(len(p.z), 2, func(from, to int) (squares float64) {
		z, u, v, weights, sides, anchor := p.z[from:to], p.u[from:to], p.v[from:to], p.weights[from:to], p.sides[from:to], anchor[from:to]
		for i := range z {
			image := u[i] + v[i]
			squares += weights[i] * (image - z[i]) * (image - z[i])
			z[i] = anchor[i] + share*(image-anchor[i])
			u[i] = 2*sides[i] - z[i]
		}
		return squares
	})
}

// primal sets dst to the proximal point of z.
func (p *part) primal(dst []float64) {
	kernel.Scale(dst, 0.5, p.z)
	kernel.Axpy(dst, 0.5, p.u)
}

func (p *part) squaredNorm(v []float64) (sum float64) {
	if p.weights == nil {
		return kernel.Dot(v, v)
	}
	for i, weight := range p.weights {
		sum += weight * v[i] * v[i]
	}
	return sum
}

// travel returns the squared distances that the primal point, and the multipliers over ρ, have moved
// since the last restart. It overwrites v and anchor.
func (p *part) travel() (primal, dual float64) {
	p.primal(p.v)
	kernel.Axpy(p.v, -1, p.anchorPrimal)
	kernel.Axpy(p.anchor, -1, p.z)
	kernel.Axpy(p.anchor, 1, p.v)
	return p.squaredNorm(p.v), p.squaredNorm(p.anchor)
}

// rebase makes the current point the anchor, with the multipliers kept as ρ is multiplied by factor.
func (p *part) rebase(factor, rho float64) {
	p.primal(p.anchorPrimal)
	kernel.Scale(p.anchor, 0.5/factor, p.z)
	kernel.Axpy(p.anchor, -0.5/factor, p.u)
	kernel.Axpy(p.anchor, 1, p.anchorPrimal)
	p.reflect(p.anchor, 0, rho)
}
