package form

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// Prover turns nearly feasible slopes of the scores into a strict bound. It serves one goroutine.
type Prover struct {
	*Form
	// Context, if set, ends the work. MostHeld, if set, is how many weights may need a linear system.
	Context  context.Context
	MostHeld int
	team     *parallel.Team
	fitter   dualfit.Fitter
	// anchor has a feasible slope for each argument, towards which others can be drawn. It is nil if none is known.
	anchor []float64
}

// NewProver returns a prover that runs on a team.
func (f *Form) NewProver(team *parallel.Team) *Prover {
	p := &Prover{Form: f, team: team, fitter: dualfit.Fitter{A: csr.View(f.A), Team: team}}
	p.tryAnchor(make([]float64, f.Funcs.Len()))
	return p
}

// tryAnchor takes the slopes of all arguments for the anchor, if they are feasible.
func (p *Prover) tryAnchor(slopes []float64) {
	for o, slope := range slopes {
		if least, most := p.Funcs.At(o).Slopes(); slope < least || slope > most {
			return
		}
	}
	p.anchor = slopes
}

const (
	// holdingRounds bounds the search for the weights whose constraints must be held.
	holdingRounds = 4
	// cheapShrinking is the share of the slopes that may be given up where that saves a linear system.
	cheapShrinking = 1e-8
	// roundingAllowance is the share of its terms by which a bound is lowered to cover the rounding in its sums.
	// It is a round value, some 4500 machine epsilons, and not a worst-case bound.
	roundingAllowance = 1e-12
)

// Bound moves the slopes of the scores until those of the weights are in their ranges too, and sets the latter. It returns
// what they then prove, or −Inf.
func (p *Prover) Bound(slopes []float64) float64 {
	n := p.Weights()
	own, pulls := slopes[n:], slopes[:n]
	for i, slope := range own {
		least, most := p.Score(i).Slopes()
		if own[i] = piecewise.Within(slope, least, most); slope-slope != 0 {
			return math.Inf(-1)
		}
	}
	var held []int32
	for round := 0; ; round++ {
		errors := p.pull(pulls, own)
		broken, excess := p.findBroken(pulls, errors, held, cheapShrinking)
		if broken == nil {
			return p.shrunk(slopes, errors, excess)
		}
		if held = p.withEndangered(append(held, broken...), pulls); round == holdingRounds || !p.hold(own, held) {
			return p.shrinkFar(slopes)
		}
	}
}

// hold moves the slopes of the scores until those of some weights are in their ranges.
func (p *Prover) hold(own []float64, weights []int32) bool {
	p.fitter.Context = p.Context
	return p.affords(len(weights)) && p.fitter.Fit(own, weights, func(i int) (float64, float64) { return p.Score(i).Slopes() }, p.pullRange) == 1
}

// affords does not count the levels, each of which has rows of its own.
func (p *Prover) affords(held int) bool {
	return p.MostHeld == 0 || held <= p.MostHeld || held-len(p.Maxima().Levels) <= p.MostHeld
}

// shrinkFar holds only the weights that shrinking cannot mend, and shrinks as far as the others need.
func (p *Prover) shrinkFar(slopes []float64) float64 {
	own, pulls := slopes[p.Weights():], slopes[:p.Weights()]
	var held []int32
	for round := 0; round < holdingRounds && p.anchor != nil; round++ {
		errors := p.pull(pulls, own)
		broken, excess := p.findBroken(pulls, errors, held, math.MaxFloat64)
		if broken == nil {
			return p.shrunk(slopes, errors, excess)
		}
		held = append(held, broken...)
		if slices.Sort(held); !p.hold(own, held) {
			break
		}
	}
	return math.Inf(-1)
}

// shrunk divides the distance of the slopes from the anchor, and returns their bound.
func (p *Prover) shrunk(slopes, errors []float64, excess float64) float64 {
	for o := 0; o < len(slopes) && excess > 1; o++ {
		slopes[o] = p.anchor[o] + (slopes[o]-p.anchor[o])/excess
	}
	return p.dualObjective(slopes, errors)
}

const (
	// nearEnd is the share of its range within which a slope is apt to be broken by a move that mends others.
	nearEnd = 1e-4
	// mostEndangered keeps the system of such weights to a few milliseconds.
	mostEndangered = 1000
)

// withEndangered returns the held weights in order. Once a penalised one is among them, it adds those that the next moves
// would break in turn.
func (p *Prover) withEndangered(held []int32, pulls []float64) []int32 {
	penalised := func(j int32) bool { return !p.Funcs.At(int(j)).Linear() }
	var near []int32
	for j := 0; j < len(pulls) && len(near) <= mostEndangered; j++ {
		least, most := p.Funcs.At(j).Slopes()
		if width := most - least; width > 0 && !math.IsInf(width, 0) && min(pulls[j]-least, most-pulls[j]) < nearEnd*width {
			near = append(near, int32(j))
		}
	}
	if len(near) <= mostEndangered && p.affords(len(held)+len(near)) && slices.ContainsFunc(held, penalised) {
		held = append(held, near...)
	}
	slices.Sort(held)
	return slices.Compact(held)
}

// pullRange returns that of a weight's entry of Aᵀ·slopes.
func (p *Prover) pullRange(j int) (lower, upper float64) {
	least, most := p.Funcs.At(j).Slopes()
	return -most, -least
}

// pull sets the slopes of the weights, and returns how far rounding may have moved each.
func (p *Prover) pull(pulls, slopes []float64) (errors []float64) {
	errors = make([]float64, len(pulls))
	clear(pulls)
	for i, slope := range slopes {
		index, value := p.A.Row(i)
		for e := 0; e < len(index) && slope != 0; e++ {
			j := index[e]
			// Each step errs by a rounding of its product and one of its sum.
			pulls[j] -= slope * value[e]
			errors[j] += dd.Roundoff * (math.Abs(slope*value[e]) + math.Abs(pulls[j]))
		}
	}
	return errors
}

// findBroken returns the weights, beyond those that are held, whose slopes may be out of range. Those that shrinking
// by up to some share would mend do not count, and it returns the divisor that they need.
func (p *Prover) findBroken(pulls, errors []float64, held []int32, shrinking float64) (broken []int32, excess float64) {
	excess = 1
	for j, pull := range pulls {
		least, most := p.Funcs.At(j).Slopes()
		low, high := pull-errors[j], pull+errors[j]
		if low >= least && high <= most {
			continue
		}
		if _, is := slices.BinarySearch(held, int32(j)); is {
			continue
		}
		over := math.Inf(1)
		if p.anchor != nil && least < p.anchor[j] && p.anchor[j] < most {
			over = max((low-p.anchor[j])/(least-p.anchor[j]), (high-p.anchor[j])/(most-p.anchor[j]))
		}
		if over-1 <= shrinking {
			excess = max(excess, over*(1+4*dd.Roundoff))
		} else {
			broken = append(broken, int32(j))
		}
	}
	return broken, excess
}

func (p *Prover) dualObjective(slopes, errors []float64) float64 {
	sum, terms, lost := dd.From(p.Offset), math.Abs(p.Offset), 0.0
	for o, slope := range slopes {
		g := p.Funcs.At(o)
		term := g.Minimum(slope)
		if sum, terms = sum.Add(dd.From(term)), terms+math.Abs(term); o < len(errors) && errors[o] > 0 {
			lost += term - min(g.Minimum(slope-errors[o]), g.Minimum(slope+errors[o]), term)
		}
	}
	return sum.Hi - lost - roundingAllowance*math.Abs(sum.Hi) - 8*dd.Roundoff*terms
}
