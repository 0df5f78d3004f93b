// Package dantzig describes the Dantzig selectors that the columns of a precision matrix solve,
//
//	minimise ‖β‖₁  subject to  ‖S·β − b‖∞ ≤ λ,
//
// for a covariance matrix S. For CLIME b is a unit vector. For the neighbourhood form it is the
// variable's column of S, and the variable itself takes no part.
package dantzig

import (
	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/lp"
)

// Selector is the family of one variable's programs.
type Selector struct {
	S            *covariance.Matrix
	Variable     int
	Neighborhood bool
	// State writes the program out for the methods that need that.
	State func(variable int, lambda float64) (*lp.Problem, error)
}

// At implements lp.Family.
func (s *Selector) At(lambda float64) (*lp.Problem, error) { return s.State(s.Variable, lambda) }

// Size returns the number of the program's variables, and of its rows.
func (s *Selector) Size() int {
	if s.Neighborhood {
		return s.S.Order() - 1
	}
	return s.S.Order()
}

// Place returns where a variable of S lies among those of the program.
func (s *Selector) Place(j int32) int32 {
	if s.Neighborhood && int(j) > s.Variable {
		return j - 1
	}
	return j
}

// MayBeInfeasible is false where every λ is feasible by construction: with a ridge, and for a regression
// on samples, which can always fit its own normal equations.
func (s *Selector) MayBeInfeasible() bool {
	return !s.S.Definite() && (!s.Neighborhood || s.S.Samples() == 0)
}
