package parametric

import "github.com/sparselp/sparselp/internal/linalg/kernel"

// Signed is a basic entry, with the side of zero on which it lies.
type Signed struct {
	Entry int
	Sign  float64
}

// Basis is where a path stands, for programs whose only breakpoints are at zero.
type Basis struct {
	Variables, Duals []Signed
	T                float64
	Pivots           int
}

// Basis returns the present basis.
func (s *Solver) Basis() Basis {
	return Basis{s.Variables.signed(), s.Duals.signed(), s.T, s.Pivots}
}

func (d *Side) signed() []Signed {
	entries := make([]Signed, len(d.basis))
	for slot, b := range d.basis {
		if entries[slot] = (Signed{b.entry, 1}); b.lower < 0 {
			entries[slot].Sign = -1
		}
	}
	return entries
}

// Adopt moves the path to a basis that was reached elsewhere. The next step checks the inverse and the optimality of
// the basis, and mends either.
func (s *Solver) Adopt(basis Basis, inverse func(variable, dual int) float64) {
	s.Resume(basis)
	m, k := &s.inverse, len(basis.Variables)
	if m.order = k; k > m.stride {
		m.stride = kernel.Pad(k + k/2)
		m.data = kernel.Aligned(m.stride * m.stride)
	}
	for i := range k {
		row := m.row(i)
		for j := range row {
			row[j] = inverse(i, j)
		}
	}
}

func (d *Side) adopt(entries []Signed) {
	d.restart()
	for slot, e := range entries {
		d.basis = append(d.basis, d.enter(e.Entry, e.Sign, d.load(slot, e.Entry)))
	}
}

// Resize gives both sides of a symmetric matrix other entries. All must then be Set again,
// and the path be started or resumed.
func (s *Solver) Resize(sizes []float64) {
	variables, duals := NewSide(sizes, s.Variables.fetch), NewSide(sizes, s.Duals.fetch)
	variables.lines, duals.lines = s.Variables.lines, s.Duals.lines
	s.attach(variables, duals)
}

// Resume goes on from the basis that the solver had before Resize, by its new entries, whose inverse it still has.
func (s *Solver) Resume(basis Basis) {
	s.T, s.Pivots, s.idle, s.stale = basis.T, basis.Pivots, 0, true
	s.Variables.adopt(basis.Variables)
	s.Duals.adopt(basis.Duals)
}
