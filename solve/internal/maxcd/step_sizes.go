package maxcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

const (
	// A column's step falls with the sum of its entries to columnPower, where Pock and Chambolle's has 1. A piece's sum
	// counts with blockShare of its block's mean, since it may have no entries. Both were chosen on news20.
	columnPower, blockShare = 0.75, 0.5
	// The norm comes from powerSteps of the power method, which falls short of it by less than stepMargin allows for.
	powerSteps, stepMargin = 40, 0.97
)

// findSteps sets τ and σ for a primal weight of one.
func (h *halpern) findSteps(rows, transposed *csr.Rows, random *sampling.Source) {
	size := func(of *csr.Rows, i int) (sum float64) {
		_, value := of.Row(i)
		for _, v := range value {
			sum += math.Abs(v)
		}
		return sum
	}
	typical := 0.0
	for c := range h.columns {
		h.columns[c].step = size(transposed, c)
		typical += h.columns[c].step / float64(len(h.columns))
	}
	logs := 0.0
	for c := range h.columns {
		h.columns[c].step = math.Pow(h.columns[c].step/typical+relativeFloor, -columnPower)
		logs += math.Log(h.columns[c].step) / float64(len(h.columns))
	}
	plain, scaled := 0.0, 0.0
	for b := range h.cost {
		lo, hi, sum := int(h.first[b]), int(h.first[b+1]), absoluteFloor*typical
		for o := lo; o < hi; o++ {
			sum += size(rows, o)
		}
		for o := lo; o < hi; o++ {
			step := 1 / (size(rows, o) + blockShare*sum/float64(hi-lo))
			index, value := rows.Row(o)
			for p, c := range index {
				plain, scaled = plain+step*value[p]*value[p], scaled+step*value[p]*value[p]*h.columns[c].step
			}
			h.pieces[o].step = step
		}
	}
	squaredNorm := h.squaredNorm(random)
	h.coherence, h.likeSweeps = squaredNorm*float64(len(h.pieces))/scaled, math.Sqrt(plain/float64(len(h.pieces))/math.Exp(logs))
	h.scaleSteps(stepMargin/math.Sqrt(squaredNorm), stepMargin/math.Sqrt(squaredNorm))
}

// squaredNorm returns that of the scaled matrix, on the changes of the duals that keep the sum of each block.
func (h *halpern) squaredNorm(random *sampling.Source) (norm float64) {
	for c := range h.reflected {
		h.reflected[c] = float32(random.Float() - 0.5)
	}
	for range powerSteps {
		h.eachPart(func(p *halpernPart) {
			p.byPiece.Mul(h.score, h.reflected)
			for b := p.blocks[0]; b < p.blocks[1]; b++ {
				pieces, score, sum, steps := h.pieces[h.first[b]:h.first[b+1]], h.score[h.first[b]:], 0.0, 0.0
				for o := range pieces {
					sum, steps = sum+pieces[o].step*float64(score[o]), steps+pieces[o].step
				}
				for o := range pieces {
					score[o] = float32(pieces[o].step * (float64(score[o]) - sum/steps))
				}
			}
		})
		h.eachPart(func(p *halpernPart) { p.byColumn.Mul(h.gradient, h.score) })
		norm = 0
		for c, g := range h.gradient {
			norm += h.columns[c].step * float64(g) * float64(g)
		}
		norm = math.Sqrt(norm + tinySquares)
		for c, g := range h.gradient {
			h.reflected[c] = float32(h.columns[c].step * float64(g) / norm)
		}
	}
	return norm
}

func (h *halpern) scaleSteps(ofColumns, ofPieces float64) {
	for c := range h.columns {
		h.columns[c].step *= ofColumns
	}
	for o := range h.pieces {
		h.pieces[o].step *= ofPieces
	}
}

// setWeight lengthens the steps of the weights by a factor, and shortens those of the duals by it.
func (h *halpern) setWeight(weight float64) {
	h.weight = weight
	h.scaleSteps(weight, 1/weight)
}
