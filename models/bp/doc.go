// Package bp recovers sparse signals by basis pursuit:
//
//	minimise Σ wⱼ·|xⱼ|  subject to  A·x = b,  or to  ‖A·x − b‖ ≤ δ.
//
// A is any lp.Operator: a *sparse.Matrix, some rows of a fast transform, or a type of your own with
// the two products. If its rows are orthonormal, an iteration costs those two products and no more.
//
// With [TotalVariation] or [ShiftedCosines] the variables are the signal u itself, and the objective is ‖W·u‖₁.
package bp
