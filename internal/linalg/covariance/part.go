package covariance

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Formed reports whether S is written out, so that a column costs only its copy.
func (s *Matrix) Formed() bool { return s.dense != nil }

// Part is the rows and columns of some variables, in an S that is prepared and not formed. It serves one goroutine.
type Part struct {
	s                    *Matrix
	byVariable, bySample csr.Rows
	shift                []float64
	// scores and sums hold two products side by side, so that one pass over the data makes both.
	scores, sums [][2]float64
}

// NewPart returns a part with no variables yet.
func (s *Matrix) NewPart() *Part {
	return &Part{s: s, scores: make([][2]float64, s.Samples()), sums: make([][2]float64, s.Order())}
}

// Select lists the variables.
func (p *Part) Select(variables []int32) {
	p.byVariable.SelectRows(nil, csr.View(p.s.byVariable), variables, math.Inf(1))
	p.bySample.Transpose(&p.byVariable)
	p.shift = p.shift[:0]
	for _, j := range variables {
		p.shift = append(p.shift, p.s.shift[j])
	}
}

// Column writes the part's column at a place of the list.
func (p *Part) Column(dst []float64, place int) {
	kernel.Scale(dst, -p.shift[place], p.shift)
	samples, entries := p.byVariable.Row(place)
	for e, i := range samples {
		if index, value := p.bySample.Row(int(i)); len(index) == len(dst) {
			kernel.Axpy(dst, entries[e], value)
		} else {
			kernel.SparseAxpy(dst, entries[e], index, value)
		}
	}
	dst[place] += p.s.ridge
}

// MultiplyWhole sets each product to all of S times a sparse vector.
func (p *Part) MultiplyWhole(products [2][]float64, index [2][]int32, value [2][]float64) {
	s := p.s
	for side, product := range products {
		kernel.Scale(product, -kernel.SparseDot(index[side], value[side], s.shift), s.shift)
		kernel.SparseAxpy(product, s.ridge, index[side], value[side])
		for e, j := range index[side] {
			samples, entries := s.byVariable.Row(int(j))
			for q, i := range samples {
				p.scores[i][side] += value[side][e] * entries[q]
			}
		}
	}
	// The sums cost two passes over all variables, which only many entries repay.
	entries, paired := 0, false
	for i, score := range p.scores {
		if score[0] == 0 && score[1] == 0 {
			continue
		}
		switch variables, values := s.bySample.Row(i); {
		case len(variables) == len(p.sums):
			kernel.Axpy(products[0], score[0], values)
			kernel.Axpy(products[1], score[1], values)
		case entries < 2*len(p.sums):
			kernel.SparseAxpy(products[0], score[0], variables, values)
			kernel.SparseAxpy(products[1], score[1], variables, values)
			entries += len(values)
		default:
			spreadPair(p.sums, score[0], score[1], variables, values)
			paired = true
		}
	}
	if clear(p.scores); paired {
		for j, sum := range p.sums {
			products[0][j] += sum[0]
			products[1][j] += sum[1]
		}
		clear(p.sums)
	}
}

func spreadPair(sums [][2]float64, first, second float64, index []int32, value []float64) {
	for e, v := range value[:len(index)] {
		sum := &sums[index[e]]
		sum[0] += first * v
		sum[1] += second * v
	}
}
