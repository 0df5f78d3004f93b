// Package parametric is the pivoting of the parametric self-dual simplex method. It follows, as t
// falls from infinity, the solution of the perturbed saddle form of package piecewise,
//
//	min over x, max over y of  Σ (fⱼ(xⱼ) + t·pⱼ·|xⱼ − x⁰ⱼ|) − yᵀAx − Σ (hᵢ(yᵢ) + t·qᵢ·|yᵢ − y⁰ᵢ|),
//
// where x⁰ and y⁰ are the points within the bounds nearest to zero, and are optimal for a large t.
//
// Variables and duals are treated alike, as the entries of two sides. An entry is nonbasic, at a
// breakpoint of its function, or basic, inside a linear piece. A point is optimal when each entry's
// activity is a subgradient of its function. Both sides have equally many basic entries, whose
// values are affine in t. An iteration finds the largest t at which optimality fails (findEvent),
// computes an edge direction (aim), runs the ratio test and updates the inverse.
//
//	t            Solver.T
//	f, h         Side.funcs
//	p, q         Side.perturbation
//	Aᵀy, −A·x    activity + t·activityRate, of Variables and of Duals
//	basic x, y   value + t·rate
//	Aⱼ, Aⁱ       an entry's "line": the column of a variable, or the row of a dual
//	B⁻¹          inverse, where B is A on the basic duals and the basic variables
//
// The method is that of Vanderbei, "Linear Programming: Foundations and Extensions". Here there are
// no slack variables, so B has the order of the support, and its inverse is dense and explicit. One
// routine serves as both the primal and the dual pivot. Degenerate ties are broken at random.
package parametric
