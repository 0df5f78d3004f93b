package barrier

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/form"
)

// side is the normal equations of the weights or of the scores.
type side struct {
	onWeights bool
	normal    *factor.Normal
	inverse   factor.Inverse
	cost      int
}

// An equation has a huge weight on the side of the weights, and a free weight on that of the scores. Either makes the
// system ill-conditioned, so that side must be several times cheaper, and by more than a cost that nobody notices.
const (
	equationHandicap, freeHandicap = 4, 1.5
	fewEquations, tieBreak         = 20, 1.2
	unnoticedCost                  = 1e6
)

// chooseSide returns the cheaper side. For an iterative method that is the shorter, and it has no inverse yet.
func chooseSide(ctx context.Context, team *parallel.Team, f *form.Form, units form.Units, iterative, brief bool) side {
	rowSizes, columnSizes := operator.Sizes(f.A)
	equations, free := 0, false
	for i := range rowSizes {
		equations += count(f.Score(i).Fixed())
	}
	for j := range columnSizes {
		free = free || f.Funcs.At(j).Linear()
	}
	handicapped := func(onWeights bool, cost int) float64 {
		switch {
		case onWeights && fewEquations*equations > f.Weights():
			return equationHandicap*float64(cost) + unnoticedCost
		case onWeights && equations > 0, !onWeights && equations == 0 && free:
			return freeHandicap*float64(cost) + unnoticedCost
		case !onWeights && equations == 0:
			return tieBreak * float64(cost)
		}
		return float64(cost)
	}
	if iterative {
		return newSide(team, f, units, f.Scores() > 2*f.Weights() && (equations == 0 || f.Scores() > 1000))
	}
	least := map[bool]float64{
		true:  handicapped(true, factor.LikelyCost(rowSizes, columnSizes)),
		false: handicapped(false, factor.LikelyCost(columnSizes, rowSizes)),
	}
	best, bestCost, first := side{}, math.Inf(1), least[true] < least[false]
	for _, onWeights := range []bool{first, !first} {
		// The second analysis must promise enough to pay for itself.
		analysis := float64(analysisCost * (1 + briefRatio*count(brief)) * f.A.NonZeros())
		if best.normal == nil || bestCost > analysis && min(analysisGain*least[onWeights], least[onWeights]+analysis) < bestCost {
			s := newSide(team, f, units, onWeights)
			s.normal.Brief = brief
			if s.inverse, s.cost = factor.Direct(ctx, s.normal); handicapped(onWeights, s.cost) < bestCost {
				best, bestCost = s, handicapped(onWeights, s.cost)
			}
		}
	}
	return best
}

// An analysis takes some hundred operations an entry, which a solve's twenty factorisations must win back.
// A working set has a tenth as many.
const analysisGain, analysisCost, briefRatio = 2, 20, 9

// denseAbove is the share of entries from which the vector kernels beat the sparse loops.
const denseAbove = 0.4

func newSide(team *parallel.Team, f *form.Form, units form.Units, onWeights bool) side {
	b, rowScale := &csr.Rows{}, make([]float64, f.Scores())
	for i, unit := range units.Value[f.Weights():] {
		rowScale[i] = 1 / unit
	}
	b.Scale(team, f.A, rowScale, units.Value[:f.Weights()], !onWeights, denseAbove)
	return side{onWeights: onWeights, normal: &factor.Normal{B: b, Diagonal: make([]float64, b.Cols), Weights: make([]float64, b.Len()), Team: team}}
}
