// Package parametric is the parametric self-dual simplex method with a small dense basis.
//
// It works on the saddle form of package kinked, in which variables and duals are alike: each entry
// rests at a breakpoint of its function or is basic, inside a linear piece. There are as many basic
// variables as basic duals, and only the square of the matrix between them is inverted. Every
// function is steepened by t times its widening, away from its starting point. For a large t that
// point is optimal, and the method follows the optimum as t falls to zero.
package parametric
