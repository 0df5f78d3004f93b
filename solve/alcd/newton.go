package alcd

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// newton is projected Newton-CG: the paper's Algorithm 3.
type newton struct {
	*subproblem
	// damping, times η, is added to the diagonal. It grows when the projection spoils
	// the steps, as it does while the free coordinates outnumber the binding entries.
	damping float64
	cg      factor.CG

	free []int32
	// start, index and value hold the Hessian's factor: the free rows of B at the binding entries.
	start []int
	index []int32
	value []float64

	gradients, descent, diagonal, direction, moved, change []float64
}

const (
	// newtonReduction is the forcing term of the inexact Newton step. It is loose, since the Hessian
	// holds only until the binding set changes.
	newtonReduction = 0.01
	// cgStepsPerRank and cgExtraSteps limit CG. In exact arithmetic it needs about the rank of the
	// Hessian's factor, and the rest is a round allowance for rounding.
	cgStepsPerRank, cgExtraSteps = 2, 50
	// shortestNewtonStep ends the line search after 20 halvings.
	shortestNewtonStep = 1e-6
	// poorNewtonStep lies between 1/4 and 1/2, so that two halvings or more raise the damping.
	poorNewtonStep = 0.3
	// dampingFactor raises and lowers the damping, as in a Levenberg-Marquardt method.
	dampingFactor = 4
	// minDamping and maxDamping bound a raised damping, from negligible to one binding unit entry.
	minDamping, maxDamping = 1e-8, 1
)

// step improves the free coordinates together, and returns the number of CG steps that it took.
func (n *newton) step(ctx context.Context) (int, error) {
	n.gather()
	steps, err := n.cg.Solve(ctx, n, n.direction, n.descent, newtonReduction, cgExtraSteps+cgStepsPerRank*min(len(n.free), len(n.h)))
	if err != nil {
		return steps, err
	}
	length := 1.0
	for length > shortestNewtonStep && !n.try(length) {
		length /= 2
	}
	if length == 1 {
		n.damping /= dampingFactor
	} else if length < poorNewtonStep {
		n.damping = min(maxDamping, max(dampingFactor*n.damping, minDamping))
	}
	return steps, nil
}

// gather lists the free coordinates, around which f is linear, with their gradients and Hessian.
func (n *newton) gather() {
	n.free, n.start, n.index, n.value = n.free[:0], append(n.start[:0], 0), n.index[:0], n.value[:0]
	n.gradients, n.descent, n.diagonal = n.gradients[:0], n.descent[:0], n.diagonal[:0]
	for j, z := range n.z {
		if !n.f[j].Smooth(z) {
			continue
		}
		index, value := n.b.Row(j)
		for p, i := range index {
			if n.binding[i] > 0 {
				n.index, n.value = append(n.index, i), append(n.value, value[p])
			}
		}
		_, _, slope := n.f[j].Piece(z)
		gradient := n.gradient(j)
		n.free, n.start = append(n.free, int32(j)), append(n.start, len(n.index))
		n.gradients, n.descent, n.diagonal = append(n.gradients, gradient), append(n.descent, -gradient-slope), append(n.diagonal, n.curvature(j))
	}
	n.direction, n.moved = kernel.Zeros(n.direction, len(n.free)), csr.Resize(n.moved, len(n.free))
	n.change = csr.Resize(n.change, len(n.h))
}

// Mul implements factor.System.
func (n *newton) Mul(dst, x []float64) {
	clear(n.change)
	for c, v := range x {
		kernel.SparseAxpy(n.change, v, n.index[n.start[c]:n.start[c+1]], n.value[n.start[c]:])
	}
	for c, v := range x {
		dst[c] = n.eta*kernel.SparseDot(n.index[n.start[c]:n.start[c+1]], n.value[n.start[c]:], n.change) + (n.ridge+n.damping*n.eta)*v
	}
}

// Precondition implements factor.System.
func (n *newton) Precondition(dst, x []float64) {
	for c, v := range x {
		dst[c] = v / (n.diagonal[c] + n.damping*n.eta)
	}
}

// try projects the step of the given length onto the current linear pieces of f, and takes it if it
// passes the Armijo test.
func (n *newton) try(length float64) bool {
	clear(n.change)
	predicted, secondOrder := 0.0, 0.0
	for c, j := range n.free {
		lower, upper, _ := n.f[j].Piece(n.z[j])
		n.moved[c] = math.Min(math.Max(n.z[j]+length*n.direction[c], lower), upper)
		move := n.moved[c] - n.z[j]
		predicted += n.linearChange(int(j), n.gradients[c], n.moved[c])
		secondOrder += n.ridge * move * move / 2
		index, value := n.b.Row(int(j))
		kernel.SparseAxpy(n.change, n.eta*n.sign*move, index, value)
	}
	for i, change := range n.change {
		secondOrder += n.remainder(i, change) / n.eta
	}
	if !(predicted <= 0 && predicted+secondOrder <= sufficient*predicted) {
		return false
	}
	for c, j := range n.free {
		n.z[j] = n.moved[c]
	}
	for i, change := range n.change {
		n.set(i, n.shifted[i]+change)
	}
	return true
}
