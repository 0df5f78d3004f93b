// Package lpadmm is the splitting method of Wang and Shroff, "A New Alternating Direction Method
// for Linear Programming" (2017), with restarted Halpern acceleration.
//
// The problem is written as
//
//	minimise Σⱼ fⱼ(xⱼ) + Σᵢ hᵢ(rᵢ)  subject to  r = A·x,
//
// and split in two. One part is each variable's cost and bounds and each row's bounds,
// whose proximal step is a shrinkage. The other is the graph r = A·x, whose projection is a linear
// system in I + AᵀKA that never changes; K weighs the rows. The iterate z is the paper's primal
// point shifted by its multipliers over ρ, and each iteration reflects it through both parts.
package lpadmm
