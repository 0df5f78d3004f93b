// Package simplex is the parametric self-dual simplex method with a small dense basis. For
//
//	minimise cᵀx  subject to  A·x ≥ b,  x ≥ 0
//
// it solves the family with costs c + t·c̄ and right-hand sides b − t·b̄, where c̄ and b̄ are positive.
// For a large t, x = 0 is optimal. Each iteration lowers t until the basis stops being optimal and
// takes one primal or dual pivot, so there is no phase one. At t = 0 the basis solves the problem.
//
//	A       view.column and view.row, which fetch one line at a time
//	c, b    view.variables and view.duals, as piecewise linear functions that include the bounds
//	c̄, b̄    perturbation in view.solver
//	t       path.pivots.T
//
// The method is that of Vanderbei, "Linear Programming: Foundations and Extensions". Here bounds,
// ranges and ℓ₁ costs need no extra variables, and only the submatrix of the active rows and the
// basic columns is inverted. A side that starts feasible is not perturbed, which leaves the primal
// or the dual simplex method. The pivots are in solve/internal/parametric.
package simplex
