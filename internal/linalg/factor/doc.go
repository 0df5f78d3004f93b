// Package factor forms and solves the symmetric linear systems of the solvers, which are all
//
//	(diag(Diagonal) + Bᵀ·diag(Weights)·B)·x = b.
//
// A [Normal] is that matrix. An [Inverse] of it is a dense or a sparse Cholesky factor, a sketch or a
// diagonal, and [CG] makes up for what the inverse leaves.
package factor
