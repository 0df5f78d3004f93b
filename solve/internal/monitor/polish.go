package monitor

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/support"
)

// polishing is the state of lp.Problem.Polish.
type polishing struct {
	polishes bool
	finisher *support.Finisher
	// effort is how many products with the matrix may be spent on an offer.
	effort float64
}

func newPolishing(p *lp.Problem) polishing {
	boundAwayFromZero := slices.ContainsFunc(p.Lower, func(v float64) bool { return v != 0 && !math.IsInf(v, 0) }) ||
		slices.ContainsFunc(p.Upper, func(v float64) bool { return !math.IsInf(v, 0) })
	return polishing{polishes: p.Polish && !boundAwayFromZero, effort: math.Inf(1)}
}

// Polishes reports whether offers are refitted on their support.
func Polishes(m *Monitor) bool { return m.polishes }

// LimitPolish says how many products with the matrix the polishing of an offer may take.
func LimitPolish(m *Monitor, products float64) { m.effort = products }

func (m *Monitor) supportFinisher() *support.Finisher {
	if m.finisher == nil {
		m.finisher = support.New(m.Problem, m.Team)
	}
	return m.finisher
}

// polish returns the exact pair on the support of a point, or nil.
func (m *Monitor) polish(x, y []float64) (exactX, exactY []float64) {
	if !m.polishes || x == nil || y == nil {
		return nil, nil
	}
	return m.supportFinisher().Finish(m.config.Context, x, y, m.effort)
}

// lastResort bounds the time that making a point feasible may add to a run that has been stopped.
const lastResort = 150 * time.Millisecond

// project gives up the zeros of a point that is not feasible, where that makes it so.
func (m *Monitor) project(r *record) {
	if !m.polishes || !math.IsInf(r.objective, 1) {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(m.config.Context), lastResort)
	defer cancel()
	if x := m.supportFinisher().Project(ctx, r.x); x != nil {
		m.consider(r, x, nil)
	}
}
