package lift

import "github.com/sparselp/sparselp/internal/structure/piecewise"

// foldScores makes a score of one weight part of that weight's function. So a row becomes a bound, and the
// magnitude of a weight its penalty.
func foldScores(p *program) {
	var pairs []pair
	for o := p.weights; o < len(p.gone); o++ {
		if p.count[o] != 1 || p.gone[o] {
			continue
		}
		for j, a := range p.entries(o) {
			if p.add(&pairs, j, o, a) {
				p.removeScore(o)
			}
		}
	}
	p.records = append(p.records, sums(pairs))
}

// foldSlacks makes a weight that is only in one equation part of that score's function. So a slack makes it an inequality, and a
// residual hands it its loss.
func foldSlacks(p *program) {
	p.foldSingletons(func(f, g piecewise.Convex) bool { return f.Fixed() && g.Inequality() != 0 })
	p.foldSingletons(func(f, _ piecewise.Convex) bool { return f.Fixed() })
}

// foldWeights does so for a weight in any one score, as for the slack of a hinge.
func foldWeights(p *program) { p.foldSingletons(func(_, _ piecewise.Convex) bool { return true }) }

// foldSingletons asks fits of the functions of the score and of the weight.
func (p *program) foldSingletons(fits func(f, g piecewise.Convex) bool) {
	// All are chosen first, since an equation takes both parts of a residual, and is one no more after the first.
	var chosen []link
	for j := range p.weights {
		if p.count[j] != 1 || p.gone[j] {
			continue
		}
		for o, a := range p.column(j) {
			if fits(p.funcs.At(o), p.funcs.At(j)) {
				chosen = append(chosen, link{int32(j), int32(o), a})
			}
		}
	}
	pairs := make([]pair, 0, len(chosen))
	for _, c := range chosen {
		if p.convolve(&pairs, int(c.other), int(c.removed), -c.entry) {
			p.gone[c.removed] = true
			p.count[c.other]--
			p.changes++
		}
	}
	p.records = append(p.records, convolutions(pairs))
}
