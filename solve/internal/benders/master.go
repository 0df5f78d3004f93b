package benders

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/solve/internal/longstep"
)

// master is the best diagonal under the cuts.
//
// In the noise LP each cut is divided by its own candidate's gain, so raising that candidate's entry meets it at a cost below wall.
// In the rank LP, raising the error does. That has one more variable for the error, and one more row for the trace.
type master struct {
	*hottopixx.Program
	tableau longstep.Tableau
	// floors has each candidate's highest cut that holds no other. In the noise LP those are bounds, and not rows.
	floors []*hottopixx.Cut
	rows   []row
	// dear marks the candidates whose gain was far below their price, which the next round leaves at their floor of zero.
	dear []bool
	// places are those of the candidates, the error and the trace.
	places []longstep.Place
	// t is the diagonal, and level the error that no column may pass.
	t     []float64
	level float64
	// largestGain is the most by which a unit of t lowers an error.
	largestGain float64
}

type row struct {
	*hottopixx.Cut
	place longstep.Place
	// idle counts the rounds since it was last binding.
	idle int
}

const (
	wall = 2
	// faintGain is a share of a cut's own gain that is rounding. The master leaves it out, and the bound does not.
	faintGain = 1e-10
	// mostIdle rounds pass before a cut that does not bind is dropped.
	mostIdle = 3
	// A candidate at zero stays out of the next master unless its gain is nearPrice of its price.
	nearPrice = 0.9
)

func newMaster(p *hottopixx.Program, norms []float64) *master {
	n := len(norms)
	m := &master{Program: p, floors: make([]*hottopixx.Cut, n), places: make([]longstep.Place, n+2), dear: make([]bool, n), t: make([]float64, n), level: p.Noise, largestGain: slices.Max(norms)}
	m.places[n+1] = longstep.Free
	return m
}

// need is what the cut's own candidate needs with no help.
func (m *master) need(cut *hottopixx.Cut) float64 {
	if cut == nil {
		return 0
	}
	return 1 - m.Noise/cut.Value
}

func (m *master) add(j int, cut *hottopixx.Cut) {
	if m.Rank > 0 || slices.ContainsFunc(cut.Gains[:len(cut.Gains)-1], func(gain float64) bool { return gain > faintGain*cut.Value }) {
		m.rows = append(m.rows, row{Cut: cut, place: longstep.Free})
	} else if m.need(cut) > m.need(m.floors[j]) {
		m.floors[j] = cut
	}
}

// coupled returns the candidates that are in some row, and each one's place among them.
func (m *master) coupled() (candidates, place []int) {
	place = slices.Repeat([]int{-1}, len(m.t))
	for _, r := range m.rows {
		for e, i := range r.Rows {
			if own := m.Rank == 0 && e == len(r.Rows)-1; place[i] < 0 && r.Gains[e] > faintGain*r.Value && (own || !m.dear[i]) {
				place[i], candidates = len(candidates), append(candidates, int(i))
			}
		}
	}
	return candidates, place
}

func (m *master) divisor(r row) float64 {
	if m.Rank > 0 {
		return 1
	}
	return r.Value
}

// state returns what each variable is, by its index in places.
func (m *master) state() (variables []int) {
	variables, place := m.coupled()
	t, n, more := &m.tableau, len(m.t), min(1, m.Rank)
	if m.Rank > 0 {
		variables = append(variables, n)
	}
	t.Reset(len(m.rows)+more, len(variables))
	steep := wall * float64(2+len(m.rows)) * max(1, m.largestGain)
	for q, i := range variables[:len(variables)-more] {
		t.Funcs[q], t.Places[q] = longstep.Func{Lower: m.need(m.floors[i]), Upper: 1, Below: -steep, Between: m.Cost(i), Above: steep}, m.places[i]
	}
	for p, r := range m.rows {
		least := shaken((r.Value-m.Noise)/m.divisor(r), p)
		t.Funcs[len(variables)+p], t.Places[len(variables)+p] = longstep.Func{Lower: least, Upper: least, Below: -wall}, r.place
		for e, i := range r.Rows {
			if place[i] >= 0 && r.Gains[e] > faintGain*r.Value {
				t.Row(p)[place[i]] = r.Gains[e] / m.divisor(r)
			}
		}
	}
	if m.Rank > 0 {
		m.stateRank(len(variables) - 1)
	}
	return variables
}

// stateRank adds the error, as the given variable, and the trace.
func (m *master) stateRank(q int) {
	t, n, rank := &m.tableau, len(m.t), float64(m.Rank)
	t.Funcs[q], t.Places[q] = longstep.Func{Below: -wall, Above: 1}, m.places[n]
	for p := range m.rows {
		t.Row(p)[q] = 1
	}
	t.Funcs[len(t.Funcs)-1], t.Places[len(t.Funcs)-1] = longstep.Func{Lower: rank, Upper: rank, Above: wall * m.largestGain}, m.places[n+1]
	floats.AddConst(1, t.Row(len(m.rows))[:q])
}

// solve sets t, and returns a bound.
func (m *master) solve(ctx context.Context) float64 {
	variables, proof, n := m.state(), m.NewProof(), len(m.t)
	m.tableau.Solve(ctx)
	tracePrice := 0.0
	for i, floor := range m.floors {
		m.t[i] = m.need(floor)
	}
	m.tableau.Each(func(quantity int, value, slope float64) {
		switch place, p := m.tableau.Places[quantity], quantity-len(variables); {
		case p == len(m.rows):
			m.places[n+1], tracePrice = place, slope
		case p >= 0:
			r := &m.rows[p]
			if r.place, r.idle = place, r.idle+1; place != longstep.Free || slope < 0 {
				r.idle = 0
				proof.AddCut(r.Cut, -slope/m.divisor(*r))
			}
		case variables[quantity] == n:
			m.level, m.places[n] = max(0, value), place
		default:
			i := variables[quantity]
			m.t[i], m.places[i] = min(1, max(m.t[i], value)), place
		}
	})
	for i, floor := range m.floors {
		m.dear[i] = m.t[i] == 0 && proof.Gains[i] < nearPrice*(m.Cost(i)+tracePrice)
		if spare := m.Cost(i) - proof.Gains[i]; floor != nil && spare > 0 {
			proof.AddCut(floor, spare/floor.Value)
		}
	}
	if trace := floats.Sum(m.t); m.Rank > 0 && trace > float64(m.Rank) {
		floats.Scale(float64(m.Rank)/trace, m.t)
	}
	m.rows = slices.DeleteFunc(m.rows, func(r row) bool { return r.idle > mostIdle })
	return proof.Bound()
}
