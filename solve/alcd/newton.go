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
	// the steps, as it does while the free coordinates outnumber the bent entries.
	damping float64
	cg      factor.CG

	free []int32
	// The Hessian's factor: the free rows of B at the bent entries.
	start []int
	index []int32
	value []float64

	gradients, descent, diagonal, direction, moved, change []float64
}

// step improves the free coordinates together, and returns the number of CG steps that it took.
func (n *newton) step(ctx context.Context) (int, error) {
	n.gather()
	steps, err := n.cg.Solve(ctx, n, n.direction, n.descent, 0.01, 50+2*min(len(n.free), len(n.h)))
	if err != nil {
		return steps, err
	}
	length := 1.0
	for length > 1e-6 && !n.try(length) {
		length /= 2
	}
	if length == 1 {
		n.damping /= 4
	} else if length < 0.3 {
		n.damping = min(1, max(4*n.damping, 1e-8))
	}
	return steps, nil
}

// gather lists the coordinates around which f is linear, with their gradients and Hessian.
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

// try takes the step of the given length, each coordinate stopping at the end of its piece, if
// that lowers the function enough.
func (n *newton) try(length float64) bool {
	clear(n.change)
	promised, secondOrder := 0.0, 0.0
	for c, j := range n.free {
		lower, upper, _ := n.f[j].Piece(n.z[j])
		n.moved[c] = math.Min(math.Max(n.z[j]+length*n.direction[c], lower), upper)
		move := n.moved[c] - n.z[j]
		promised += n.linearChange(int(j), n.gradients[c], n.moved[c])
		secondOrder += n.ridge * move * move / 2
		index, value := n.b.Row(int(j))
		kernel.SparseAxpy(n.change, n.eta*n.sign*move, index, value)
	}
	for i, change := range n.change {
		secondOrder += n.remainder(i, change) / n.eta
	}
	if !(promised <= 0 && promised+secondOrder <= sufficient*promised) {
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
