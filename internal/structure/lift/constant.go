package lift

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// constants are arguments that were removed because one of their two numbers is known: the value of a weight, or the
// slope of a score. The arguments that they had entries in were shifted or tilted to make up for it.
type constants struct {
	known []constant
	links []link
}

type constant struct {
	argument int32
	number   float64
}

// link is an entry of a removed argument in another.
type link struct {
	removed, other int32
	entry          float64
}

// spread restores the known numbers, and their part in the others.
func (c constants) spread(numbers []float64, sign float64) {
	for _, k := range c.known {
		numbers[k.argument] = k.number
	}
	for _, l := range c.links {
		numbers[l.other] += sign * l.entry * numbers[l.removed]
	}
}

// gather restores the numbers that follow from the others.
func (c constants) gather(numbers []float64, sign float64) {
	for _, l := range c.links {
		numbers[l.removed] += sign * l.entry * numbers[l.other]
	}
}

type fixedWeights struct{ constants }

func (c fixedWeights) undoValues(_ *piecewise.Table, values []float64) { c.spread(values, 1) }
func (c fixedWeights) undoSlopes(_ *piecewise.Table, slopes []float64) { c.gather(slopes, -1) }

type droppedScores struct{ constants }

func (c droppedScores) undoValues(_ *piecewise.Table, values []float64) { c.gather(values, 1) }
func (c droppedScores) undoSlopes(_ *piecewise.Table, slopes []float64) { c.spread(slopes, -1) }

// totals calls apply with each argument that the constants add something to, and with that sum.
func (c constants) totals(arguments int, apply func(o int, total float64)) {
	if len(c.links) == 0 {
		return
	}
	sums := make([]float64, arguments)
	for _, k := range c.known {
		sums[k.argument] = k.number
	}
	for _, l := range c.links {
		sums[l.other] = piecewise.Cancel(sums[l.other], l.entry*sums[l.removed])
	}
	for _, l := range c.links {
		if total := sums[l.other]; total != 0 {
			sums[l.other] = 0
			apply(int(l.other), total)
		}
	}
}

// fixWeights removes the weights whose best value is known: those that are fixed, those in no score, and those that
// can go to a bound at no cost to any score, as the level in ‖r‖∞ ≤ δ can.
func fixWeights(p *program) {
	var c constants
	for j := range p.weights {
		if p.gone[j] {
			continue
		}
		if value, known := p.bestValue(j); known {
			c.known = append(c.known, constant{int32(j), value})
			for o, a := range p.column(j) {
				c.links = append(c.links, link{int32(j), int32(o), a})
			}
			p.removeWeight(j)
		}
	}
	c.totals(len(p.gone), func(o int, shift float64) { p.funcs.Set(o, p.funcs.At(o).Compose(p.buffer, 1, shift)) })
	p.records = append(p.records, fixedWeights{c})
}

func (p *program) bestValue(j int) (value float64, known bool) {
	g := p.funcs.At(j)
	least, most := g.Slopes()
	switch {
	case g.Fixed():
		return g.Knot(0), true
	case p.count[j] == 0:
		return g.Argmin(0), least <= 0 && most >= 0
	case math.IsInf(least, 0) && g.Slope(1) >= 0 && p.harmless(j, -1):
		return g.Knot(0), true
	case math.IsInf(most, 0) && g.Slope(g.Knots()-1) <= 0 && p.harmless(j, 1):
		return g.Knot(g.Knots() - 1), true
	}
	return 0, false
}

// harmless reports that moving a weight one way raises the function of none of its scores.
func (p *program) harmless(j int, way float64) bool {
	for _, o := range p.scoresOf(j) {
		if p.gone[o] {
			continue
		}
		least, most := p.funcs.At(int(o)).Slopes()
		if least < 0 && most > 0 {
			return false
		}
		if move := way * p.entry(int(o), j); move > 0 && most > 0 || move < 0 && least < 0 {
			return false
		}
	}
	return true
}

// dropScores removes the scores whose slope is known: those that are linear, and those with no weights. One that
// cannot be met stays, for a method to certify.
func dropScores(p *program) {
	var c constants
	for o := p.weights; o < len(p.gone); o++ {
		if p.gone[o] {
			continue
		}
		if f := p.funcs.At(o); f.Linear() || p.count[o] == 0 && f.Clamp(0) == 0 {
			least, most := f.Subgradients(0)
			c.known = append(c.known, constant{int32(o), piecewise.Within(0, least, most)})
			for j, a := range p.entries(o) {
				c.links = append(c.links, link{int32(o), int32(j), a})
			}
			p.removeScore(o)
		}
	}
	c.totals(len(p.gone), func(j int, cost float64) { p.funcs.Set(j, p.funcs.At(j).Tilt(p.buffer, 1, cost)) })
	p.records = append(p.records, droppedScores{c})
}
