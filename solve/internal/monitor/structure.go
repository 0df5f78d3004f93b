package monitor

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/lp"
)

// Declared returns the form that the problem was stated in.
func Declared(m *Monitor) form.Declared { return m.declared }

// Describe notes the first form that the problem has been lifted to, for the summary.
func Describe(m *Monitor, f *form.Form) {
	if m.structure == (lp.Structure{}) {
		m.structure = f.Describe()
		m.Logf("compile: %s", m.structure.Description)
	}
}

// MakePart marks a helper solve as one on a part of the samples, which is not to be sampled again.
func MakePart(m *Monitor, rough bool) { m.part, m.config.Rough = true, m.config.Rough || rough }

// IsPart reports what MakePart has marked.
func IsPart(m *Monitor) bool { return m.part }

// Tighten gives a solved problem with no certifier duals that are feasible, and the strict bound that they prove. It does
// nothing unless the problem is then solved too.
func Tighten(m *Monitor, y []float64, bound float64) {
	r := &m.offered
	got := m.conditions.measure(m.Team, r.x, y, m.provedBound)
	got.bound = min(bound, got.objective)
	if got.gap = max(got.gap, (got.objective-got.bound)/(1+math.Abs(got.objective))); got.worst() <= m.Tolerance {
		r.y, r.measure = append(r.y[:0], y...), got
		MarkStrict(m)
	}
}

// MarkStrict notes that the duals of the best point are feasible.
func MarkStrict(m *Monitor) { m.offered.strict = true }
