// Package hottopixx describes the linear programs of separable NMF. Over matrices X with
// 0 ≤ Xᵢⱼ ≤ Xᵢᵢ ≤ 1 they are
//
//	noise LP:  minimise Σ pᵢ·Xᵢᵢ           subject to  ‖Mⱼ − M·Xⱼ‖₁ ≤ ε for each j,
//	rank LP:   minimise maxⱼ ‖Mⱼ − M·Xⱼ‖₁  subject to  trace X = r.
//
// They are variants of the Hottopixx program of Bittorf, Recht, Ré and Tropp, "Factoring Nonnegative
// Matrices with Linear Programs" (2012), which fixes both ε and r. Package nmf gives their sources.
//
//	Mⱼ            row j of Program.M, although it is a column in the formulas
//	p, ε, r       Program.Cost, Program.Noise, Program.Rank
//	Xᵢᵢ           t
//	‖Mⱼ − M·Xⱼ‖₁  misfits
//
// We ask only Xⱼⱼ ≤ tⱼ, which changes no optimum: mixing column j with the j-th unit vector raises Xⱼⱼ,
// lowers its other entries and shrinks its error. So only t couples the columns. Repair uses the same
// mixing to make a point feasible, and Proof turns any multipliers into a Lagrangian lower bound.
package hottopixx
