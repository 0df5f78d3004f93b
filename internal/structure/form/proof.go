package form

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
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
	// shrinkable says that slopes which are feasible stay so when they are drawn towards zero.
	shrinkable bool
}

// NewProver returns a prover that runs on a team.
func (f *Form) NewProver(team *parallel.Team) *Prover {
	p := &Prover{Form: f, team: team, fitter: dualfit.Fitter{A: csr.View(f.A), Team: team}, shrinkable: true}
	for o := range f.Funcs.Len() {
		least, most := f.Funcs.At(o).Slopes()
		p.shrinkable = p.shrinkable && least <= 0 && most >= 0
	}
	return p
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
		terms := p.pull(pulls, own)
		broken, excess := p.findBroken(pulls, terms, held)
		if broken == nil {
			kernel.Scale(slopes, 1/excess, slopes)
			return p.dualObjective(slopes, terms)
		}
		held = append(held, broken...)
		slices.Sort(held)
		if p.fitter.Context = p.Context; round == holdingRounds || p.MostHeld > 0 && len(held) > p.MostHeld || p.fitter.Fit(own, held, func(i int) (float64, float64) { return p.Score(i).Slopes() }, p.pullRange) > 1 {
			return math.Inf(-1)
		}
	}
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

// findBroken returns the weights, beyond those that are held, whose slopes may be out of range. If dividing all slopes
// by a little over one mends the others, it returns that number too.
func (p *Prover) findBroken(pulls, errors []float64, held []int32) (broken []int32, excess float64) {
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
		if over := max(low/least, high/most); p.shrinkable && least < 0 && most > 0 && over <= 1+cheapShrinking {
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
