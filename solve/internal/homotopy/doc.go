// Package homotopy follows the solution of a Dantzig selector,
//
//	minimise ‖β‖₁  subject to  ‖S·β − b‖∞ ≤ λ,
//
// from β = 0, which is optimal for λ ≥ ‖b‖∞, down to a given λ. The solution is piecewise linear in
// λ, and each breakpoint is one dual simplex pivot of package parametric: the rows' bounds are
// perturbed by t = λ − lowest, and the costs not at all. One path so serves a falling list of λ.
//
//	S, b    Path.S, Path.B
//	λ       Path.lowest + Path.solver.T
//	β, y    solver.Variables and solver.Duals; X and Y of a Vertex
//
// Taking λ as the simplex parameter follows Pang and others, "Parametric Simplex Method for Sparse
// Learning" (2017). Here β is not split into two signs, a column of S is fetched only when it is
// needed, and each point is certified by its duality gap. If S is singular the path can end early,
// in a dual ray that proves every smaller λ infeasible. Package tableau takes the pivots while the support is large.
package homotopy
