// Package quantile fits linear quantile regression,
//
//	minimise Σᵢ cᵢ·ρ(yᵢ − b − w·xᵢ) + λ‖w‖₁,   ρ(r) = max(τ·r, (τ − 1)·r),
//
// as a linear program, and proves how near to the optimum the result is. Each quantile τ is a program of its own.
package quantile
