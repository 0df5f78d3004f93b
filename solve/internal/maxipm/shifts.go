package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
)

// Adding one number to all weights of a feature changes no margin, so only the barrier on the
// weights resists it, and for a large feature that is lost in the rounding of the rest. But the
// sum of the feature's equations is free of the data: Σ (dw − u)/θ = Σ pull. Adding a multiple of
// its square to the system leaves the solution as it is and makes the shift as stiff as the rest.

// shifts lists the features that have all their levels in the working set.
type shifts struct {
	// shiftColumns holds the columns of each such feature in turn.
	shiftColumns []int32
	// For each of those columns, shiftShare is its part of Σ 1/θ. For each feature, shiftGive is the
	// inverse of that sum and shiftStiffness the multiple.
	shiftShare, shiftGive, shiftStiffness []float64
}

func (s *system) findShifts() {
	s.shiftColumns = s.shiftColumns[:0]
	if s.Fixed() > 0 {
		return
	}
	// The scratch table maps each place to its column plus one.
	clear(s.byFeature)
	for c, slot := range s.slot {
		s.byFeature[slot] = float64(c + 1)
	}
	for j := range s.features {
		before := len(s.shiftColumns)
		for _, c := range s.byFeature[j*s.Stride():][:s.Levels] {
			if c == 0 {
				s.shiftColumns = s.shiftColumns[:before]
				break
			}
			s.shiftColumns = append(s.shiftColumns, int32(c)-1)
		}
	}
}

func (s *system) pinShifts() {
	k, n := s.Levels, len(s.shiftColumns)/s.Levels
	s.shiftShare, s.shiftGive, s.shiftStiffness = csr.Resize(s.shiftShare, n*k), csr.Resize(s.shiftGive, n), csr.Resize(s.shiftStiffness, n)
	for f := range n {
		columns, share := s.shiftColumns[f*k:][:k], s.shiftShare[f*k:][:k]
		total := 0.0
		for _, c := range columns {
			total += 1 / s.give[c]
		}
		// More than the softest diagonal entry allows would drown that entry in turn.
		stiffness := math.Inf(1)
		for m, c := range columns {
			share[m] = 1 / (s.give[c] * total)
			stiffness = min(stiffness, s.cholesky.Row(int(c))[c]/(share[m]*share[m]))
		}
		s.shiftGive[f], s.shiftStiffness[f] = 1/total, stiffness
		for m, c := range columns {
			row := s.cholesky.Row(int(c))
			for other := m; other < k; other++ {
				row[columns[other]] += stiffness * share[m] * share[other]
			}
		}
	}
}

func (s *system) pinRightSide(b *rightSide) {
	k := s.Levels
	for f, stiffness := range s.shiftStiffness {
		columns, share := s.shiftColumns[f*k:][:k], s.shiftShare[f*k:][:k]
		shift := 0.0
		for m, c := range columns {
			shift += share[m]*b.u[c] + s.shiftGive[f]*b.pull[c]
		}
		for m, c := range columns {
			s.rhs[c] += stiffness * share[m] * shift
		}
	}
}
