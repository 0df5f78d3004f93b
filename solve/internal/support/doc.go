// Package support polishes a nearly optimal point of a linear program. It guesses the support S, the
// variables that are not zero, and the active rows R. The optimality conditions are then linear,
//
//	A[R,S]·x[S] = b[R],    A[R,S]ᵀ·y[R] = g[S],
//
// with x and y zero elsewhere, where g holds the objective's slopes at x. Each system is solved by
// least squares for the smallest change to the given point. The caller checks the result, so a wrong
// guess costs only time.
//
//	R, S, b   rows, columns, sides
//	g         slopes
//	A[R,S]    submatrix
//	Aᵀy       Finisher.correlations
//
// This is what OSQP calls polishing. We add two steps for sparse recovery, where S is much smaller
// than R. pursue finds S from an iterate that is still dense, in the manner of Dai and Milenkovic,
// "Subspace Pursuit for Compressive Sensing Signal Reconstruction" (2009). The dual system is then
// underdetermined, and search looks among its solutions for one that is dual feasible off S.
package support
