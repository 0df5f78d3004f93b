package lift

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// epigraph is a weight u that its rows only hold up, each by an affine function of one score s:
//
//	way·u ≥ slope·s + height,   at the cost price·way·u.
//
// It becomes the function price·max(…) of s, which takes the place of the first of those rows.
type epigraph struct {
	weight, score int32
	way, price    float64
	// pieces[from:to] are the rows and the weight's own floor, and the first of them up to top are on the upper envelope.
	from, top, to int32
	// below and above say that a ceiling on u ends the domain of s on that side.
	below, above bool
}

// piece is one row, ratio·s + entry·u, or with the row −1 the floor.
type piece struct {
	row                         int32
	ratio, entry, slope, height float64
}

type epigraphs struct {
	found  []epigraph
	pieces []piece
}

// mostPieces allows for a smooth loss that is written as its tangents.
const mostPieces = 64

// foldEpigraphs finds magnitudes, pinball and insensitive losses, and any other maximum of multiples of one score.
func foldEpigraphs(p *program) {
	var candidates []int32
	room := mostPieces
	for j := range p.weights {
		if !p.gone[j] && p.count[j] >= 2 && p.count[j] <= mostPieces && p.mayBeEpigraph(j) {
			candidates, room = append(candidates, int32(j)), room+int(p.count[j])+min(1, p.funcs.At(j).Knots())
		}
	}
	all := epigraphs{make([]epigraph, 0, len(candidates)), make([]piece, 0, room)}
	for _, candidate := range candidates {
		j := int(candidate)
		if p.count[j] < 2 {
			continue
		}
		e, pieces := p.matchEpigraph(j, all.pieces[len(all.pieces):])
		if pieces == nil {
			continue
		}
		e.from = int32(len(all.pieces))
		f := p.envelope(&e, pieces)
		if f == nil || !representable(f) {
			continue
		}
		all.found, all.pieces = append(all.found, e), all.pieces[:e.to]
		for _, piece := range all.pieces[e.from:] {
			if piece.row >= 0 && piece.row != e.score {
				p.removeScore(int(piece.row))
			}
		}
		p.gone[j] = true
		p.count[e.score]--
		p.funcs.Set(int(e.score), f)
	}
	p.records = append(p.records, all)
}

// mayBeEpigraph reports a weight whose scores are all inequalities of one length.
func (p *program) mayBeEpigraph(j int) bool {
	length := int32(0)
	for _, o := range p.scoresOf(j) {
		if p.gone[o] {
			continue
		}
		if length = cmp.Or(length, p.count[o]); length != p.count[o] || p.funcs.At(int(o)).Inequality() == 0 {
			return false
		}
	}
	return true
}

// matchEpigraph appends the pieces of a weight, or returns nil if it is no epigraph.
func (p *program) matchEpigraph(j int, pieces []piece) (epigraph, []piece) {
	e := epigraph{weight: int32(j), score: -1}
	for o, a := range p.column(j) {
		f := p.funcs.At(o)
		way, ratio := -f.Inequality()*math.Copysign(1, a), 1.0
		if way == 0 {
			return e, nil
		}
		if e.score < 0 {
			e.score, e.way = int32(o), way
		} else if ratio = p.ratio(int(e.score), o, j); ratio == 0 || way != e.way {
			return e, nil
		}
		pieces = append(pieces, piece{int32(o), ratio, a, -way * ratio / a, way * f.Knot(0) / a})
	}
	return e, pieces
}

// ratio returns the multiple that score b is of score a, but for one weight, or zero.
func (p *program) ratio(a, b, except int) (ratio float64) {
	if p.count[a] != p.count[b] {
		return 0
	}
	index, value := p.row(b)
	e := 0
	for j, entry := range p.entries(a) {
		if j == except {
			continue
		}
		for e < len(index) && int(index[e]) < j {
			e++
		}
		if e == len(index) || int(index[e]) != j || value[e] == 0 {
			return 0
		}
		if ratio == 0 {
			ratio = value[e] / entry
		} else if !piecewise.Same(value[e], ratio*entry) {
			return 0
		}
	}
	return ratio
}

// envelope returns the function of the score, or nil if the weight's own has more than one price. It puts the pieces
// that are on the envelope first, and adds the floor in the room behind them.
func (p *program) envelope(e *epigraph, pieces []piece) piecewise.Convex {
	var buffer [piecewise.Room]float64
	g := p.funcs.At(int(e.weight)).Compose(buffer[:], e.way, 0)
	_, ceiling := g.Domain()
	if !math.IsInf(ceiling, 0) {
		g = g[:len(g)-2]
	}
	if e.price = g[len(g)-1]; e.price < 0 || g.Knots() > 0 && g.Slope(g.Knots()-1) > 0 {
		return nil
	}
	if g.Knots() > 0 {
		pieces = append(pieces, piece{row: -1, height: g.Knot(g.Knots() - 1)})
	}
	lower, upper := math.Inf(-1), math.Inf(1)
	for _, piece := range pieces {
		if end := (ceiling - piece.height) / piece.slope; piece.slope > 0 {
			upper = min(upper, end)
		} else if piece.slope < 0 {
			lower = max(lower, end)
		}
	}
	if !(lower < upper) {
		return nil
	}
	top := hull(pieces, lower, upper)
	e.top, e.to, e.below, e.above = e.from+int32(len(top)), e.from+int32(len(pieces)), !math.IsInf(lower, 0), !math.IsInf(upper, 0)
	f := p.buffer[:0]
	if e.below {
		f = append(f, math.Inf(-1), lower)
	}
	for at, piece := range top {
		if at > 0 {
			f = append(f, crossing(top[at-1], piece))
		}
		f = append(f, e.price*piece.slope)
	}
	if e.above {
		f = append(f, upper, math.Inf(1))
	}
	return slices.Clip(f).Tilt(f, 1, 0)
}

func (a piece) before(b piece) bool {
	return a.slope < b.slope || a.slope == b.slope && a.height > b.height
}

func crossing(a, b piece) float64 { return piecewise.Cancel(a.height, -b.height) / (b.slope - a.slope) }

// hull moves the pieces that are highest somewhere in an interval to the front, from left to right, and returns them.
func hull(pieces []piece, lower, upper float64) []piece {
	// There are mostly two or three, for which insertion is by far the quickest.
	for at := range pieces {
		for p := pieces[:at+1]; len(p) > 1 && p[len(p)-1].before(p[len(p)-2]); p = p[:len(p)-1] {
			p[len(p)-1], p[len(p)-2] = p[len(p)-2], p[len(p)-1]
		}
	}
	n := 1
	for at := 1; at < len(pieces); at++ {
		next := pieces[at]
		if next.slope == pieces[n-1].slope || crossing(pieces[n-1], next) >= upper {
			continue
		}
		for n > 1 && crossing(pieces[n-1], next) <= crossing(pieces[n-2], pieces[n-1]) || n == 1 && crossing(pieces[0], next) <= lower {
			n--
		}
		pieces[at], pieces[n] = pieces[n], next
		n++
	}
	return pieces[:n]
}

func (all epigraphs) undoValues(_ *piecewise.Table, values []float64) {
	for _, e := range slices.Backward(all.found) {
		s, level := values[e.score], math.Inf(-1)
		for _, piece := range all.pieces[e.from:e.top] {
			if height := piecewise.Cancel(piece.slope*s, piece.height); height > level {
				level = height
			}
		}
		values[e.weight] = e.way * level
		for _, piece := range all.pieces[e.from:e.to] {
			if piece.row >= 0 {
				values[piece.row] = piece.ratio*s + piece.entry*e.way*level
			}
		}
	}
}

// undoSlopes shares the price between the two neighbours on the envelope whose mix has the score's slope.
func (all epigraphs) undoSlopes(_ *piecewise.Table, slopes []float64) {
	for _, e := range slices.Backward(all.found) {
		slope, top := slopes[e.score], all.pieces[e.from:e.top]
		slopes[e.score] = 0
		give := func(to piece, share float64) {
			if to.row >= 0 {
				slopes[to.row] = -e.way * share / to.entry
				slopes[e.weight] += e.way * share
			}
		}
		right := 0
		for right < len(top) && e.price*top[right].slope < slope {
			right++
		}
		switch end := top[min(right, len(top)-1)]; {
		case right == 0 && e.below || right == len(top) && e.above:
			give(end, slope/end.slope)
		case right == 0 || right == len(top):
			give(end, e.price)
		default:
			share := (slope - e.price*top[right-1].slope) / (end.slope - top[right-1].slope)
			give(top[right-1], e.price-share)
			give(end, share)
		}
	}
}
