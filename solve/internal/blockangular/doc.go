// Package blockangular solves, by an interior-point method, many ℓ₁ regressions whose coefficients share
// their upper bounds t:
//
//	minimise    Cost·t + Penalty·z
//	subject to  ‖bⱼ − A·xⱼ‖₁ + Outsideⱼ ≤ Level + z  and  0 ≤ xⱼ ≤ t  for each j,
//	            t ≤ 1,  Σt ≤ Budget,  z ≥ 0.
//
// Only t and z join the regressions, so each is factored on its own and adds to one small system.
package blockangular
