// Package form is the one form that every linear program is compiled to:
//
//	minimise  Offset + Σⱼ gⱼ(wⱼ) + Σᵢ fᵢ(aᵢ·w).
//
// The wⱼ are weights and the aᵢ·w scores. Each g and f is convex and piecewise linear, and may be infinite
// outside an interval. So a cost, an ℓ₁ penalty and a bound are all a g, and a loss and a constraint are both an f.
// A maximum of affine pieces is a weight, its level, with an inequality for each piece: see [Maxima].
//
// Weights and scores are numbered together, weights first, and either is called an argument. A point is optimal
// if each argument's slope is a subgradient of its function at its value, where
//
//	score values = A·(weight values),   weight slopes = −Aᵀ·(score slopes).
//
// A score's slope is thus minus the dual of its row. Exchanging values and slopes gives the dual program.
package form
