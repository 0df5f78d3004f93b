// Package sice estimates sparse precision matrices, the inverses of covariance matrices, whose
// zeros say which variables are independent given all others. Each column is a linear program.
//
// With S the correlation matrix, CLIME (Cai, Liu and Luo 2011) solves for each variable j
//
//	minimise ‖β‖₁  subject to  ‖S·β − eⱼ‖∞ ≤ λ.
//
// The neighbourhood form (Yuan 2010) regresses each variable on the others,
//
//	minimise ‖β‖₁  subject to  ‖S₋ⱼ,ⱼ − S₋ⱼ,₋ⱼ·β‖∞ ≤ λ,
//
// and takes the column as (1, −β) over the variance of the residual.
package sice
