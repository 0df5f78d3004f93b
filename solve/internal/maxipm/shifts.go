package maxipm

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// Adding one number to all weights of a feature changes no margin, so only the penalties resist it, and for a large feature
// that is lost in the rounding of the rest. So where a feature has all its classes, the system's unknowns are that shift and
// the differences from one weight, the base, whose place the shift takes. The data then has no part in its row.

// shifts lists the features that have all their classes in the working set.
type shifts struct {
	// shiftColumns holds the columns of each such feature in turn.
	shiftColumns []int32
	// base is that of each working column, or −1.
	base []int32
}

func (s *system) findShifts() {
	s.shiftColumns, s.base = s.shiftColumns[:0], csr.Resize(s.base, len(s.set.columns))
	// The scratch table maps each place to its column plus one.
	clear(s.byFeature)
	for c, slot := range s.slot {
		s.byFeature[slot], s.base[c] = float64(c+1), -1
	}
	for j := 0; j < len(s.features) && s.Fixed() == 0; j++ {
		own := s.byFeature[j*s.Stride():][:s.Classes]
		for m := 0; m < len(own) && !slices.Contains(own, 0); m++ {
			s.shiftColumns = append(s.shiftColumns, int32(own[m])-1)
		}
	}
}

// addPenalties turns the data's part of the matrix into the whole. The base is the weight that is held most firmly.
func (s *system) addPenalties() {
	var bases []int32
	for columns := range slices.Chunk(s.shiftColumns, s.Classes) {
		base := slices.MinFunc(columns, func(a, b int32) int { return cmp.Compare(s.theta[a], s.theta[b]) })
		for _, c := range columns {
			s.base[c] = base
		}
		bases = append(bases, base)
	}
	for c := 0; c < len(s.theta) && bases != nil; c++ {
		row := s.cholesky.Row(c)
		if int(s.base[c]) == c {
			clear(row[c:len(s.theta)])
		}
		for _, base := range bases {
			if int(base) > c {
				row[base] = 0
			}
		}
	}
	for c, theta := range s.theta {
		s.cholesky.Row(c)[c] += 1 / theta
		if base := int(s.base[c]); base >= 0 && base != c {
			s.cholesky.Row(base)[base] += 1 / theta
			s.cholesky.Row(min(c, base))[max(c, base)] += 1 / theta
		}
	}
	s.sides.addCurvature(&s.cholesky, s.base)
}

// solveShifted solves the system for a right-hand side that is the penalties' part less the data's, and returns its
// product with the solution.
func (s *system) solveShifted(dw, penalties, data []float64) (product float64) {
	floats.SubTo(s.rhs[:len(dw)], penalties, data)
	for columns := range slices.Chunk(s.shiftColumns, s.Classes) {
		sum := 0.0
		for _, c := range columns {
			sum += penalties[c]
		}
		s.rhs[s.base[columns[0]]] = sum
	}
	copy(dw, s.rhs)
	s.cholesky.Solve(s.rhs)
	product = kernel.Dot(dw, s.rhs)
	copy(dw, s.rhs)
	for _, c := range s.shiftColumns {
		if base := s.base[c]; base != c {
			dw[c] += dw[base]
		}
	}
	return product
}
