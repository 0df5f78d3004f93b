// Package ddsimplex is the primal simplex method in double-double arithmetic. It finishes the problems
// on which float64 has stalled, from the best point so far, and proves its bound in the same arithmetic.
//
// It minimises Σ fⱼ(xⱼ) + Linear·x subject to lower ≤ A·x − Shift ≤ upper, in active-set form. The
// basis is a set R of tight rows and a set C of as many columns, and only the inverse of the square
// K = A[R, C] is kept, densely. Every other column stays where it is, which need not be a breakpoint.
// So any point can be the start, and pricing such columns first is the crossover to a vertex.
//
//	K⁻¹   inverse      R   tight       y    duals
//	A·x   activity     C   basic       Aᵀy  dualActivity
//
// An iteration solves Kᵀy = c for the duals, picks a column or a tight row whose move lowers the
// objective, moves it until a breakpoint blocks, and changes the inverse by one outer product. While
// rows are violated, the objective is the sum of their violations. This is the textbook method for
// bounded variables; what is ours is how it meets rounding:
//
//   - Each solve is refined once and comes with an error bound for every entry, against which a reduced
//     cost or a pivot is judged. No threshold then depends on the scale of a row or a column.
//   - The rows are widened at random by far less than float64 can see, so no vertex is degenerate.
//   - Data that was consistent before it was rounded may be inconsistent as given. A caller can widen
//     the rows by a few roundings, and the bound is then that of the wider problem, which is lower.
package ddsimplex
