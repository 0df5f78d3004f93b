// Package ipm is the infeasible primal-dual interior-point method. Choose it for high accuracy in few
// iterations, and for badly scaled problems, unless the normal equations are too large to factor.
//
// It first lifts the problem to convex piecewise linear functions of weights and of scores. Each linear
// segment has a slack s and a multiplier z, and the method follows the central path, on which all
// products s·z equal μ, down to μ = 0. Each iteration solves normal equations, on the side of the weights
// or of the scores, and for a working set of them where most are idle.
//
// The sketched solvers and the long step follow Chowdhury, London, Avron and Drineas, "Faster
// Randomized Infeasible Interior Point Methods for Tall/Wide Linear Programs" (2020).
//
// [Plain] is the paper's Algorithm 2, on the same scaled problem and from the same starting point as
// [Method]. By default Method takes Mehrotra's predictor-corrector step with Gondzio's centrality
// correctors instead, and hands SVM and separable NMF programs to loops of their own.
package ipm
