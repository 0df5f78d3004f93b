package mps

import "github.com/sparselp/sparselp/lp"

// infinity is the size from which MPS takes a bound to be infinite.
const infinity = 1e20

// Model is a linear program with the names that an MPS file gives it.
type Model struct {
	Name string
	// Problem is always a minimisation. After [Read] its A is a *sparse.Matrix without explicit
	// zeros, and its Cost and four bounds are not nil.
	Problem *lp.Problem
	// RowNames and ColumnNames may be nil, and are then written as R1, R2, … and C1, C2, ….
	// The objective is not among the rows.
	RowNames, ColumnNames []string
	// Maximize says that the file maximises, so Problem holds its cost and offset negated.
	Maximize bool
	// Warnings lists what Read ignored, and where it chose between conventions.
	Warnings []string
}

// orient converts a cost between the sense of the file and that of the problem.
func (m *Model) orient(cost float64) float64 {
	if m.Maximize {
		return negate(cost)
	}
	return cost
}

// negate returns −v, but never a negative zero, which would be printed as "-0".
func negate(v float64) float64 { return 0 - v }
