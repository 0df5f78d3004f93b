package lift

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// exchanges are weights that have changed places with one of their scores, as in a pivot of the simplex method. The
// other rules then remove both.
type exchanges [][2]int32

func (all exchanges) undoValues(_ *piecewise.Table, values []float64) {
	for _, e := range slices.Backward(all) {
		values[e[0]], values[e[1]] = values[e[1]], values[e[0]]
	}
}

func (all exchanges) undoSlopes(funcs *piecewise.Table, slopes []float64) {
	all.undoValues(funcs, slopes)
}

const (
	// mostExchanged is the most scores that an exchange rewrites.
	mostExchanged = 8
	// longRow is the length from which a row would be rewritten once for each of its weights.
	longRow = 200
	// leastPivot, relative to the largest entry of its row, keeps an exchange from costing over four digits.
	leastPivot = 1e-4
)

// substituteDefined removes a free weight that an equation defines, and one of two that an equation ties together.
func substituteDefined(p *program) {
	p.exchangeWeights(func(j int) int {
		free := p.funcs.At(j).Linear()
		return p.sparsePivot(j, func(o int) bool { return p.funcs.At(o).Fixed() && (free || p.count[o] == 2) })
	})
}

// substituteShared removes a free weight that is in just two scores, as the level of a maximum of two pieces is.
func substituteShared(p *program) {
	p.exchangeWeights(func(j int) int {
		if p.count[j] != 2 || !p.funcs.At(j).Linear() {
			return -1
		}
		return p.sparsePivot(j, func(int) bool { return true })
	})
}

// unsplitMagnitudes finds a score that equals p − n, where p + n is only a piece of a maximum. Substituting p leaves n
// a maximum inside that one.
func unsplitMagnitudes(p *program) {
	isPart := func(j int) bool { return p.count[j] == 2 && p.funcs.At(j).Inequality() != 0 }
	p.exchangeWeights(func(j int) int {
		equation, piece := -1, -1
		for o := 0; isPart(j) && o < len(p.scoresOf(j)); o++ {
			switch score := int(p.scoresOf(j)[o]); {
			case p.gone[score]:
			case p.funcs.At(score).Fixed():
				equation = score
			case p.funcs.At(score).Inequality() != 0 && p.count[score] <= mostExchanged/2:
				piece = score
			}
		}
		if equation < 0 || piece < 0 || p.entry(equation, j) == 0 {
			return -1
		}
		for k := range p.entries(piece) {
			if k != j && isPart(k) && p.entry(equation, k) != 0 {
				return equation
			}
		}
		return -1
	})
}

// foldNested removes a maximum inside another: a weight of no cost that a single row presses against its other rows.
func foldNested(p *program) {
	before := p.changes
	if p.exchangeWeights(p.loneSide); p.changes > before {
		fixWeights(p)
		dropScores(p)
	}
}

// exchangeWeights exchanges each weight with the score that pivotOf returns, unless that is −1.
func (p *program) exchangeWeights(pivotOf func(weight int) int) {
	var all exchanges
	touched := make([]bool, len(p.gone))
	for j := range p.weights {
		if p.gone[j] || touched[j] || p.count[j] < 2 || p.count[j] > mostExchanged {
			continue
		}
		score := pivotOf(j)
		if score < 0 || touched[score] || !p.isSafe(j, score) {
			continue
		}
		// What the other rules are to remove must stay as it is until they have run.
		touched[score] = true
		p.exchange(j, score)
		all = append(all, [2]int32{int32(j), int32(score)})
	}
	p.records = append(p.records, all)
}

// sparsePivot returns the shortest of the fitting scores of a weight if exchanging them adds no entries, or −1.
func (p *program) sparsePivot(j int, fits func(score int) bool) (pivot int) {
	pivot = -1
	for _, o := range p.scoresOf(j) {
		if !p.gone[o] && (pivot < 0 || p.count[o] < p.count[pivot]) && fits(int(o)) {
			pivot = int(o)
		}
	}
	if pivot < 0 {
		return -1
	}
	if length, others := int(p.count[pivot]), int(p.count[j])-1; (length-1)*others > length+others+1 {
		return -1
	}
	return pivot
}

// loneSide returns the only inequality that limits a weight of no cost from one side, or −1.
func (p *program) loneSide(j int) int {
	var counts, last [2]int
	if g := p.funcs.At(j); g.Inequality() != 0 {
		counts[int(g.Inequality()+1)/2] = mostExchanged
	} else if !g.Linear() || g.Slope(0) != 0 {
		return -1
	}
	for o, a := range p.column(j) {
		side := p.funcs.At(o).Inequality() * math.Copysign(1, a)
		if side == 0 {
			return -1
		}
		counts[int(side+1)/2]++
		last[int(side+1)/2] = o
	}
	if side := slices.Index(counts[:], 1); side >= 0 && !p.isHalfOfMagnitude(j, last[side]) {
		return p.sparsePivot(j, func(o int) bool { return o == last[side] })
	}
	return -1
}

// isHalfOfMagnitude reports a score of two weights that another score has too. The first is then held within a norm, as a
// rare feature's may be by that alone, and is no maximum.
func (p *program) isHalfOfMagnitude(j, score int) bool {
	if p.count[score] != 2 {
		return false
	}
	for k := range p.entries(score) {
		for o := range p.column(j) {
			if k != j && o != score && p.count[o] == 2 && p.entry(o, k) != 0 {
				return true
			}
		}
	}
	return false
}

// isSafe reports that an exchange is stable, and rewrites no row that is far longer than the pivot's.
func (p *program) isSafe(j, score int) bool {
	length := int(p.count[score])
	for o := range p.column(j) {
		if index, _ := p.row(o); len(index) > longRow+2*length {
			return false
		}
	}
	pivot := math.Abs(p.entry(score, j))
	for _, a := range p.entries(score) {
		if pivot < leastPivot*math.Abs(a) || math.Abs(a) < pivot/largest {
			return false
		}
	}
	return pivot > 1/largest
}

// exchange makes the score a weight, and the weight the score (s − rest)/pivot.
func (p *program) exchange(j, score int) {
	pivot := p.entry(score, j)
	solved := line{p.solved.index[:0], p.solved.value[:0]}
	for k, a := range p.entries(score) {
		if k == j {
			a = -1
		}
		solved.index, solved.value = append(solved.index, int32(k)), append(solved.value, -a/pivot)
	}
	p.solved = solved
	for o, a := range p.column(j) {
		if o != score {
			p.substitute(o, j, a, solved)
		}
	}
	// The row keeps its places, so that the lists of the columns stay true.
	index, _ := p.row(score)
	value := make([]float64, len(index))
	for e, k := range solved.index {
		at, _ := slices.BinarySearch(index, k)
		value[at] = solved.value[e]
	}
	p.rewrite(score, line{index, value})
	p.funcs.Spans[j], p.funcs.Spans[score] = p.funcs.Spans[score], p.funcs.Spans[j]
	p.changes++
}

// substitute replaces weight j, whose entry in a score is given, by a line.
func (p *program) substitute(score, j int, entry float64, by line) {
	index, value := p.row(score)
	row := line{append(make([]int32, 0, len(index)+len(by.index)), index...), append(make([]float64, 0, len(index)+len(by.index)), value...)}
	for e, k := range by.index {
		at, found := slices.BinarySearch(row.index, k)
		if !found {
			if p.added == nil {
				p.added = map[int32][]int32{}
			}
			row.index, row.value, p.added[k] = slices.Insert(row.index, at, k), slices.Insert(row.value, at, 0), append(p.added[k], int32(score))
		}
		before := row.value[at]
		if row.value[at] = entry * by.value[e]; int(k) != j {
			row.value[at] = piecewise.Cancel(before, row.value[at])
		}
		change := present(row.value[at]) - present(before)
		p.count[k], p.count[score] = p.count[k]+change, p.count[score]+change
	}
	p.rewrite(score, row)
}

func present(entry float64) int32 {
	if entry == 0 {
		return 0
	}
	return 1
}

func (p *program) rewrite(score int, row line) {
	if at := p.rewritten[score-p.weights]; at > 0 {
		p.lines[at-1] = row
		return
	}
	if len(p.lines) == cap(p.lines) {
		p.lines = slices.Grow(p.lines, min(8*len(p.lines), len(p.rewritten)-len(p.lines)))
	}
	p.lines = append(p.lines, row)
	p.rewritten[score-p.weights] = int32(len(p.lines))
}
