// Package maxipm is a primal-dual interior-point method for a [maxsum.Program],
//
//	minimise Σ λ·|w| + Σᵢ cᵢ·(maxₘ sᵢₘ − sᵢ,yᵢ),   sᵢₘ = 1[m ≠ yᵢ] + xᵢ·wₘ.
//
// This is the ℓ₁-regularised SVM with the loss of Crammer and Singer, "On the Algorithmic
// Implementation of Multiclass Kernel-based Vector Machines", JMLR 2, 2001. A block is a sample, a
// piece is one affine term sᵢₘ of its maximum, and a column is one weight.
//
// A kinked program has its own margin in place of each 1, and its slopes are a constant part of r.
//
// # Barrier function and Newton system
//
// With a bound tᵢ on each maximum, slacks zᵢₘ = tᵢ − sᵢₘ and w = w⁺ − w⁻, the barrier function is
//
//	Σ [λ·(w⁺ + w⁻) − κμ·log(w⁺·w⁻)] + Σᵢ [cᵢ·(tᵢ − sᵢ,yᵢ) − μ·Σₘ log zᵢₘ].
//
// Minimising over t and the split of w leaves a smooth function of w with no constraints. On the
// central path α·z = μ, Σₘ αᵢₘ = cᵢ and w±·(λ ± g) = κμ, where g is the gradient of the loss.
// With A the map from weights to scores, Newton's method on these equations gives
//
//	dw = u − Θ·dg,   dg = r − g + Aᵀ(ᾱ + dα),   dα = L·(q + A·dw),
//	Θ = w⁺/(λ + g) + w⁻/(λ − g),   u = −2κμ·g/(λ² − g²) − w,   q = μ/α − z.
//
// L has the Laplacian diag(d) − ddᵀ/Σd for each block, with d = α/z. The system is reduced to dw
// or to dα, whichever is cheaper, and factored by dense Cholesky.
//
//	λ, c, y   Penalty, Cost, Label
//	μ, κ      solver.mu, solver.columnShare
//	w, g, α   workingSet.w, workingSet.subgradient, workingSet.dual
//	s, z      solver.score, centre.slack
//	Θ, d      system.theta, system.curvature
//	ᾱ         rightSide.y: α, less cᵢ on the label's piece
//	r         solver.linearTerm: the gradient from outside the working set
//
// # Differences from the textbook method
//
//   - There is no ratio test: w moves by a line search on the barrier function, and each dual is
//     clipped on its own. On tall problems that halves the iterations of Mehrotra's method, whose
//     step the worst of many thousand rows decides.
//   - Pieces and columns that are far from active leave the working set, and pricing brings them back.
//   - Wide problems start with lower costs, which rise only while they bind.
//   - Other terms on the weights are sides, each a maximum with a row for each piece; see sides.go.
//   - The answer is the end of an affine-scaling step, with the vanishing weights set to zero.
//
// A constant called heuristic is a round value with no derivation and no recorded tuning.
package maxipm
