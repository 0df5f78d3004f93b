package lift

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// Four rules join two arguments into one, in two ways that are each other's dual.

// pair is an argument that was kept and one that was removed, with their functions before.
type pair struct {
	kept, removed int32
	ratio         float64
	f, g          piecewise.Span
}

// sums are pairs in which the removed value is ratio times the kept one. Their functions add up.
type sums []pair

// convolutions are pairs of which only the kept value plus ratio times the removed one enters the matrix. Their
// functions are convolved.
type convolutions []pair

// mostKnots bounds a joined function, since each join copies it.
const mostKnots = 16

// join stores a joined function, and reports false if there is none that the engines can take.
func (p *program) join(pairs *[]pair, kept, removed int, ratio float64, joined piecewise.Convex) bool {
	if joined == nil || joined.Knots() > mostKnots || !representable(joined) {
		return false
	}
	if len(*pairs) == cap(*pairs) {
		// What has matched a thousand times mostly goes on to the end.
		*pairs = slices.Grow(*pairs, min(64*len(*pairs), len(p.gone)/4+len(*pairs)))
	}
	*pairs = append(*pairs, pair{int32(kept), int32(removed), ratio, p.funcs.Spans[kept], p.funcs.Spans[removed]})
	p.funcs.Set(kept, joined)
	return true
}

// largest is the size beyond which a knot or a slope could overflow in what follows.
const largest = 1e150

func representable(f piecewise.Convex) bool {
	for at, v := range f {
		if ends := len(f) > 1 && (at == 0 || at == len(f)-1); !(math.Abs(v) < largest) && (!ends || !math.IsInf(v, 0)) {
			return false
		}
	}
	return true
}

func (p *program) add(pairs *[]pair, kept, removed int, ratio float64) bool {
	var scaled [piecewise.Room]float64
	return p.join(pairs, kept, removed, ratio, piecewise.Sum(p.buffer, p.funcs.At(kept), p.funcs.At(removed).Compose(scaled[:], ratio, 0)))
}

func (p *program) convolve(pairs *[]pair, kept, removed int, ratio float64) bool {
	return p.join(pairs, kept, removed, ratio, piecewise.Convolve(p.buffer, p.funcs.At(kept), p.funcs.At(removed), ratio))
}

func repeat(pairs []pair, numbers []float64) {
	for _, r := range slices.Backward(pairs) {
		numbers[r.removed] = r.ratio * numbers[r.kept]
	}
}

func (s sums) undoValues(_ *piecewise.Table, values []float64) { repeat(s, values) }

func (s sums) undoSlopes(funcs *piecewise.Table, slopes []float64) {
	var f, g [piecewise.Room]float64
	for _, r := range slices.Backward(s) {
		slopes[r.kept], slopes[r.removed] = piecewise.Split(funcs.Get(r.f).Conjugate(f[:]), funcs.Get(r.g).Conjugate(g[:]), r.ratio, slopes[r.kept])
	}
}

func (c convolutions) undoValues(funcs *piecewise.Table, values []float64) {
	for _, r := range slices.Backward(c) {
		values[r.kept], values[r.removed] = piecewise.Split(funcs.Get(r.f), funcs.Get(r.g), r.ratio, values[r.kept])
	}
}

func (c convolutions) undoSlopes(_ *piecewise.Table, slopes []float64) { repeat(c, slopes) }
