// Package tableau takes the pivots of package homotopy on a full simplex tableau, once the support is a good share
// of all variables. It solves the same program,
//
//	minimise ‖β‖₁  subject to  |r| ≤ lowest + t,  r = S·β − b,
//
// as t falls, with S scaled to a unit diagonal. Half of the quantities β and r are independent: the variables at zero and
// the binding rows. The tableau T gives the change of the other half from theirs, and a dual simplex pivot exchanges
// one of each (Stiefel's exchange step).
//
//	T                        Tableau.matrix
//	dependent quantities     value + t·rate, within lower − t·widening and upper + t·widening
//	independent quantities   their reduced costs, within low and high
//
// A revised pivot passes several times over the basis, at the speed of memory. A pivot here reads one row and one
// column, and its rank-one update waits until many can be made as one matrix product.
//
// The tableau is never refactored and proves nothing. It stops at any pivot that is not plainly safe, and package
// parametric checks the basis that it has reached, and goes on from there.
package tableau
