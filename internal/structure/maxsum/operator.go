package maxsum

import (
	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// Operator is the constraint matrix of a [Program].
type Operator struct {
	X       *sparse.Matrix
	Label   []int32
	Classes int
	// Intercept says that the last column of X is all ones.
	Intercept bool
}

// Fixed returns the number of leading classes that have no columns: one or none.
func (o *Operator) Fixed() int {
	if o.Classes == 2 {
		return 1
	}
	return 0
}

// Width returns the number of weights per feature.
func (o *Operator) Width() int { return o.Classes - o.Fixed() }

// Stride returns the row length of the tables that hold Width numbers per feature or block.
func (o *Operator) Stride() int { return csr.Stride(o.Width()) }

// Features returns the number of columns of X.
func (o *Operator) Features() int {
	_, d := o.X.Dims()
	return d
}

// Weights returns the number of columns that come before the slacks.
func (o *Operator) Weights() int { return o.Features() * o.Width() }

// Dims returns the size of the matrix.
func (o *Operator) Dims() (rows, cols int) {
	return len(o.Label) * (o.Classes - 1), o.Weights() + len(o.Label)
}

// Row returns the row of block i for a class other than its label.
func (o *Operator) Row(i int, class int32) int {
	if class > o.Label[i] {
		class--
	}
	return i*(o.Classes-1) + int(class)
}

// Class returns the class of the r-th row of block i.
func (o *Operator) Class(i, r int) int32 {
	if int32(r) >= o.Label[i] {
		r++
	}
	return int32(r)
}

// Mul sets dst to A·x.
func (o *Operator) Mul(dst, x []float64) {
	o.NewProducts(nil).Margins(dst, x)
	for r := range dst {
		dst[r] += x[o.Weights()+r/(o.Classes-1)]
	}
}

// MulT sets dst to Aᵀ·y.
func (o *Operator) MulT(dst, y []float64) {
	o.NewProducts(nil).Correlations(dst[:o.Weights()], y)
	slacks := dst[o.Weights():]
	clear(slacks)
	for r, v := range y {
		slacks[r/(o.Classes-1)] += v
	}
}

// Products multiplies by the weights' part of the matrix, with its own scratch memory.
type Products struct {
	*Operator
	team               *parallel.Team
	x                  *csr.Rows
	byFeature, byBlock []float64
}

// NewProducts returns products that run on the team.
func (o *Operator) NewProducts(team *parallel.Team) *Products {
	return &Products{Operator: o, team: team, x: csr.View(o.X)}
}

// Margins sets each row of dst to xᵢ·(w_yᵢ − wₘ).
func (p *Products) Margins(dst, w []float64) {
	if p.Width() == 1 {
		p.x.Mul(p.team, dst, w, 1)
		for i, label := range p.Label {
			dst[i] *= float64(2*label - 1)
		}
		return
	}
	k, stride := p.Classes, p.Stride()
	p.reserve()
	p.copyByFeature(p.byFeature, stride, w, k)
	p.x.Mul(p.team, p.byBlock, p.byFeature, stride)
	p.team.For(len(p.Label), k, func(from, to int) {
		for i := from; i < to; i++ {
			scores := p.byBlock[i*stride:]
			for r := range k - 1 {
				dst[i*(k-1)+r] = scores[p.Label[i]] - scores[p.Class(i, r)]
			}
		}
	})
}

// Correlations sets dst to the transpose of Margins applied to y.
func (p *Products) Correlations(dst, y []float64) {
	k, stride := p.Classes, p.Stride()
	p.reserve()
	if p.Width() == 1 {
		for i, label := range p.Label {
			p.byBlock[i] = y[i] * float64(2*label-1)
		}
		p.x.MulT(p.team, dst, p.byBlock, 1)
		return
	}
	p.team.For(len(p.Label), k, func(from, to int) {
		for i := from; i < to; i++ {
			row, sum := p.byBlock[i*stride:], 0.0
			for r, v := range y[i*(k-1):][:k-1] {
				row[p.Class(i, r)] = -v
				sum += v
			}
			row[p.Label[i]] = sum
		}
	})
	p.x.MulT(p.team, p.byFeature, p.byBlock, stride)
	p.copyByFeature(dst, k, p.byFeature, stride)
}

// copyByFeature copies between a padded table and a plain one.
func (p *Products) copyByFeature(dst []float64, dstStride int, src []float64, srcStride int) {
	p.team.For(p.Features(), p.Classes, func(from, to int) {
		for j := from; j < to; j++ {
			copy(dst[j*dstStride:][:p.Classes], src[j*srcStride:])
		}
	})
}

func (p *Products) reserve() {
	if p.byBlock != nil {
		return
	}
	p.byBlock = kernel.Aligned(len(p.Label) * p.Stride())
	if p.Width() > 1 {
		p.byFeature = kernel.Aligned(p.Features() * p.Stride())
	}
}
