// Package blockangular solves, by an interior-point method, many ℓ₁ regressions whose coefficients share
// their upper bounds t:
//
//	minimise    Cost·t + Penalty·z
//	subject to  ‖bⱼ − A·xⱼ‖₁ + Outsideⱼ ≤ Level + z  and  0 ≤ xⱼ ≤ t  for each j,
//	            t ≤ 1,  Σt ≤ Budget,  z ≥ 0.
//
// Each norm is written as Σe with e ≥ ±(bⱼ − A·xⱼ). Only t and z link the regressions, so the Newton
// system is block-angular: each block eliminates its e, factors a matrix K of order Cols, and adds
// its Schur complement to one small system in z and t. An iteration is linear in the number of blocks.
//
//	bⱼ          Problem.Targets[j].B
//	xⱼ, t, z    Solver.X(j), Solver.T, Solver.Excess()
//	dual/slack  inequalities.weight
//	K           block.triangle, as its Cholesky factor or, with few rows, as in wide.go
//	Δz, Δt      Solver.step[0], Solver.step[lanes:]
//
// The steps are those of package mehrotra, under its cautious rule. The elastic variable z gives a strictly
// feasible primal start, so every iterate can be used.
package blockangular
