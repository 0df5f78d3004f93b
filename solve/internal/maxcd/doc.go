// Package maxcd is dual augmented Lagrangian coordinate descent (AL-CD) for a [maxsum.Program],
//
//	minimise P(w) = Σ λ·|w| + Σᵢ cᵢ·maxₘ (bᵢₘ + xᵢ·wₘ − xᵢ·w_yᵢ),   bᵢₘ = 1[m ≠ yᵢ].
//
// The loss is that of Crammer and Singer, "On the Algorithmic Implementation of Multiclass
// Kernel-based Vector Machines", JMLR 2, 2001. The method is that of Yen, Zhong, Hsieh, Ravikumar
// and Dhillon, "Sparse Linear Programming via Primal and Dual Augmented Coordinate Descent", 2015.
// A block is a sample, a piece is one affine term of its maximum, and a column is one weight.
//
// # Augmented Lagrangian and block step
//
// The method is the proximal point iteration w̄ ← argmin P(w) + Σ (w − w̄)²/(2ηⱼ). The dual of
// that subproblem is the augmented Lagrangian of the dual program: over α ≥ 0 with Σₘ αᵢₘ = cᵢ,
//
//	maximise bᵀα − Σ w(α)²/(2ηⱼ),   w(α) = shrink(w̄ − ηⱼ·g, ηⱼ·λ),
//
// where g is the gradient of the loss under α, and shrink is soft thresholding, so the weights
// have exact zeros. A block step changes one block's duals by the δ that solves
//
//	maximise Σₘ (sₘ·δₘ − δₘ²/(2θₘ))   subject to Σ δ = 0, α + δ ≥ 0,
//
// a projection on a simplex. Here sₘ = bᵢₘ + xᵢ·wₘ(α), and 1/θₘ bounds the curvature Σⱼ ηⱼ·xᵢⱼ²
// over the working columns of class m.
//
//	λ, c, y, b       Penalty, Cost, Label, piece.bias
//	ηⱼ               solver.eta · solver.scale[j]²
//	w̄, α             state.w (over scale), state.dual
//	g                −solver.correlations
//	w̄ − ηⱼ·g, ηⱼ·λ   state.cells (over scale)
//	s, θ             term.score, term.theta
//
// # Differences from the paper
//
//   - A step moves a whole block, so that its sum stays exact and needs no multiplier.
//   - A subproblem gets one to four sweeps and no Newton-CG, and the proximal step is over-relaxed.
//   - η differs by feature, and moves either way to balance primal and dual progress.
//   - The iterates circle the optimum, so the run goes in rounds, each restarted from the average
//     of the last. Between rounds, pricing picks a working set of both pieces and columns.
//   - Dense rows are centred, with a free offset and an equation for each class; see centring.go.
//   - On large sparse data, the last rounds take parallel gradient steps in place of sweeps; see tail.go.
//   - The duals are repaired at the end, so that they prove a bound.
//
// A constant called heuristic is a round value with no derivation and no recorded tuning.
package maxcd
