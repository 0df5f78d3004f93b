package maxcd

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// halpern is the primal-dual hybrid gradient method on a working set, reflected and anchored at its first point as in Lu and
// Yang, "Restarted Halpern PDHG for Linear Programming" (2024). A step is
//
//	w⁺ = shrink(w − τ·g(α), τ·λ),   α⁺ = project(α + σ·s(2w⁺ − w)),   z ← keep·(2z⁺ − z) + (1 − keep)·z₀,
//
// where z is w and α together. No sum is shared between threads, so any number of them gives the same steps.
type halpern struct {
	team  *parallel.Team
	parts []halpernPart
	// The blocks are in order of size, so that the ends of their loops can be predicted. Source is each piece's place in the working set.
	first, source []int32
	cost          []float64
	columns       []halpernColumn
	pieces        []halpernPiece
	// These are changes since the first point, for which single precision will do. The products read the first two, and set the others.
	dual, reflected, gradient, score []float32
	// coherence is the squared norm of the scaled matrix over that of a typical row. At the primal weight likeSweeps·η, the
	// steps of the weights and of the duals are in the sweeps' proportion.
	coherence, likeSweeps float64
	weight                float64
}

// halpernPart is one thread's columns and blocks.
type halpernPart struct {
	byColumn, byPiece *csr.Packed
	columns, blocks   [2]int
}

// halpernColumn has its gradient at the first point. Next is w⁺.
type halpernColumn struct{ step, gradient, penalty, first, now, next float64 }

// halpernPiece has its score at the first point. Next is α⁺, and active is one if that is positive, and otherwise zero.
type halpernPiece struct{ step, score, first, now, next, active float64 }

func (s *solver) newHalpern() *halpern {
	set, n := &s.set, len(s.set.columns)
	h := &halpern{team: s.monitor.Team, first: []int32{0}, columns: make([]halpernColumn, n), reflected: make([]float32, n), gradient: make([]float32, n)}
	order := sampling.Range(nil, len(set.blocks))
	slices.SortStableFunc(order, func(a, b int32) int { return int((set.first[a+1] - set.first[a]) - (set.first[b+1] - set.first[b])) })
	var rows, transposed csr.Rows
	rows.Clear(n)
	rows.Reserve(len(set.pieces), set.entries)
	for _, b := range order {
		for o := set.first[b]; o < set.first[b+1]; o++ {
			own := &set.pieces[o]
			index, value := rows.Extend(len(own.index))
			for p, cell := range own.index {
				index[p], value[p] = (own.offset+cell)/2, own.value[p]
			}
			score, dual := own.bias+kernel.SparseDot(index, value, s.current.w), s.current.dual[o]
			h.source, h.pieces = append(h.source, o), append(h.pieces, halpernPiece{score: score, first: dual, now: dual, active: 1})
		}
		h.first, h.cost = append(h.first, int32(len(h.source))), append(h.cost, s.Cost[set.blocks[b]])
	}
	h.score, h.dual = make([]float32, len(h.pieces)), make([]float32, len(h.pieces))
	transposed.Transpose(&rows)
	h.pack(&rows, &transposed)
	for c, w := range s.current.w {
		cell := s.current.cells[2*c:]
		h.columns[c] = halpernColumn{gradient: (w - cell[0]) / s.eta, penalty: cell[1] / s.eta, first: w, now: w}
	}
	h.findSteps(&rows, &transposed, s.random)
	return h
}

// columnWork and projectionWork are what a step takes for a column and for a piece, counted in entries.
const columnWork, projectionWork = 8, 12

func (h *halpern) pack(rows, transposed *csr.Rows) {
	h.parts = make([]halpernPart, h.team.Parts(rows.Stored()))
	h.team.SplitBy(len(h.columns), len(h.parts), func(c int) int { return transposed.Before(c) + columnWork*c }, func(part, from, to int) {
		h.parts[part].columns, h.parts[part].byColumn = [2]int{from, to}, transposed.Pack(from, to)
	})
	h.team.SplitBy(len(h.cost), len(h.parts), func(b int) int { return rows.Before(int(h.first[b])) + projectionWork*int(h.first[b]) }, func(part, from, to int) {
		h.parts[part].blocks, h.parts[part].byPiece = [2]int{from, to}, rows.Pack(int(h.first[from]), int(h.first[to]))
	})
}

func (h *halpern) eachPart(run func(*halpernPart)) {
	h.team.Run(len(h.parts), func(part, _ int) { run(&h.parts[part]) })
}

func (h *halpern) step(keep float64) {
	h.eachPart(func(p *halpernPart) {
		p.byColumn.Mul(h.gradient, h.dual)
		columns := h.columns[p.columns[0]:p.columns[1]]
		gradient, reflected := h.gradient[p.columns[0]:][:len(columns)], h.reflected[p.columns[0]:][:len(columns)]
		for at := range columns {
			c := &columns[at]
			// This is Shrink with no branch, since the signs cannot be predicted.
			v, limit := c.now-c.step*(c.gradient+float64(gradient[at])), c.step*c.penalty
			excess := math.Abs(v) - limit
			c.next = math.Copysign((excess+math.Abs(excess))/2, v)
			change := 2*c.next - c.now - c.first
			reflected[at], c.now = float32(change), c.first+keep*change
		}
	})
	h.eachPart(func(p *halpernPart) {
		p.byPiece.Mul(h.score, h.reflected)
		for b := p.blocks[0]; b < p.blocks[1]; b++ {
			lo, hi := h.first[b], h.first[b+1]
			moveDuals(h.pieces[lo:hi], h.dual[lo:hi], h.score[lo:hi], h.cost[b], keep)
		}
	})
}

// moveDuals projects one block by Newton's method on its threshold. It starts from the pieces that were active before,
// which mostly still are.
func moveDuals(pieces []halpernPiece, dual, score []float32, cost, keep float64) {
	dual, score = dual[:len(pieces)], score[:len(pieces)]
	for round, changes := 0, 1.0; changes > 0 && round <= len(pieces); round++ {
		sum, steps := -cost, 0.0
		for o := range pieces {
			p := &pieces[o]
			p.next = p.now + p.step*(p.score+float64(score[o]))
			sum, steps = sum+p.active*p.next, steps+p.active*p.step
		}
		threshold := sum / steps
		changes = 0
		for o := range pieces {
			p := &pieces[o]
			next := p.next - p.step*threshold
			active := float64(int64(^math.Float64bits(next) >> 63))
			p.next, p.active, changes = active*next, active, changes+math.Abs(active-p.active)
		}
	}
	for o := range pieces {
		p := &pieces[o]
		change := keep * (2*p.next - p.now - p.first)
		dual[o], p.now = float32(change), p.first+change
	}
}

// moved returns how far the weights and the duals have come, each squared and in the norm of its steps at a primal weight of one.
func (h *halpern) moved() (primal, dual float64) {
	for _, c := range h.columns {
		primal += (c.next - c.first) * (c.next - c.first) / c.step
	}
	for _, p := range h.pieces {
		dual += (p.next - p.first) * (p.next - p.first) / p.step
	}
	return primal * h.weight, dual / h.weight
}

// result sets the weights and the duals of a state to the end of the last step, which is feasible and has exact zeros.
func (h *halpern) result(dst *state) {
	for c := range h.columns {
		dst.w[c] = h.columns[c].next
	}
	for o, source := range h.source {
		dst.dual[source] = h.pieces[o].next
	}
}
