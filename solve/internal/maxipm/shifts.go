package maxipm

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
)

// Adding one number to all weights of a feature changes no margin, so only the barrier on the
// weights resists it, and for a large feature that is lost in the rounding of the rest. But the
// sum of the feature's equations is free of the data: Σ (dw − u)/θ = Σ g. Adding a multiple of
// its square to the system leaves the solution as it is and gives the shift as much curvature as the rest.

// shifts lists the features that have all their classes in the working set.
type shifts struct {
	// shiftColumns holds the columns of each such feature in turn.
	shiftColumns []int32
	// For each of those columns, shiftShare is its part of Σ 1/θ. For each feature, shiftTheta is the
	// inverse of that sum and shiftCurvature the multiple.
	shiftShare, shiftTheta, shiftCurvature []float64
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
		for _, c := range s.byFeature[j*s.Stride():][:s.Classes] {
			if c == 0 {
				s.shiftColumns = s.shiftColumns[:before]
				break
			}
			s.shiftColumns = append(s.shiftColumns, int32(c)-1)
		}
	}
}

func (s *system) pinShifts() {
	k, n := s.Classes, len(s.shiftColumns)/s.Classes
	s.shiftShare, s.shiftTheta, s.shiftCurvature = csr.Resize(s.shiftShare, n*k), csr.Resize(s.shiftTheta, n), csr.Resize(s.shiftCurvature, n)
	for f := range n {
		columns, share := s.shiftColumns[f*k:][:k], s.shiftShare[f*k:][:k]
		total := 0.0
		for _, c := range columns {
			total += 1 / s.theta[c]
		}
		// More than the smallest diagonal entry allows would drown that entry in turn.
		curvature := math.Inf(1)
		for m, c := range columns {
			share[m] = 1 / (s.theta[c] * total)
			curvature = min(curvature, s.cholesky.Row(int(c))[c]/(share[m]*share[m]))
		}
		s.shiftTheta[f], s.shiftCurvature[f] = 1/total, curvature
		for m, c := range columns {
			row := s.cholesky.Row(int(c))
			for other := m; other < k; other++ {
				row[columns[other]] += curvature * share[m] * share[other]
			}
		}
	}
}

func (s *system) pinRightSide(b *rightSide) {
	k := s.Classes
	for f, curvature := range s.shiftCurvature {
		columns, share := s.shiftColumns[f*k:][:k], s.shiftShare[f*k:][:k]
		shift := 0.0
		for m, c := range columns {
			shift += share[m]*b.u[c] + s.shiftTheta[f]*b.subgradient[c]
		}
		for m, c := range columns {
			s.rhs[c] += curvature * share[m] * shift
		}
	}
}
