// Package ipm is the primal-dual interior-point method. With each ℓ₁ term split in two, it solves
//
//	minimise cᵀx  subject to  A·x = r,  with bounds on x and on r.
//
// Every bound has a slack s and a multiplier z, and the method follows the path on which all
// products s·z equal one number μ, down to zero. Each step solves one system in A·Θ·Aᵀ, or in
// Aᵀ·Θ·A if that is smaller. The sketched variant follows Chowdhury, London, Avron and Drineas,
// "Faster Randomized Infeasible Interior Point Methods for Tall/Wide Linear Programs" (2020),
// whose D² is Θ here.
package ipm
