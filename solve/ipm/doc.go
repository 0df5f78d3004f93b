// Package ipm is the infeasible primal-dual interior-point method. Choose it for high accuracy in few
// iterations, and for badly scaled problems, unless the normal equations are too large to factor.
//
// With each ℓ₁ term split in two, it solves
//
//	minimise cᵀx  subject to  A·x = r,  with bounds on x and on r.
//
// Every bound has a slack s and a multiplier z. The method follows the central path, on which all
// products s·z equal μ, down to μ = 0. Each iteration takes a damped Newton step that aims at zero
// residuals and
//
//	z·ds + s·dz = σμ − s·z.
//
// Eliminating ds and dz leaves the normal equations in A·Θ·Aᵀ, where a variable's 1/θ is the sum of
// z/s over its bounds. A tall problem is solved on the columns' side instead.
//
// The sketched solvers and the long step follow Chowdhury, London, Avron and Drineas, "Faster
// Randomized Infeasible Interior Point Methods for Tall/Wide Linear Programs" (2020). The paper
// has x ≥ 0 alone, so its x is also the slack:
//
//	x, y, s  at.x and at.s, at.y, at.z
//	D²       theta
//	μ        mu
//	σ        centring
//	1 − γ    neighbourhood
//	tolCG    CGTolerance
//	W, Q     factor.Sketch
//	v        the correction made by factor.Sketch.Absorb
//
// [Plain] is the paper's Algorithm 2, on the same scaled problem and from the same starting point as
// [Method]. By default Method takes Mehrotra's predictor-corrector step with Gondzio's centrality
// correctors instead, and hands SVM and separable NMF programs to working-set solvers.
//
// A constant whose comment gives no source or derivation is a heuristic with no tuning on record.
package ipm
