// Package lp states linear programs and their solutions. A [Problem] is
//
//	minimise    Offset + Σⱼ Costⱼ·xⱼ + Σⱼ L1ⱼ·|xⱼ|
//	subject to  RowLower ≤ A·x ≤ RowUpper,  Lower ≤ x ≤ Upper.
//
// The dual value yᵢ of a row is the rate at which the optimum changes with that row's bound, so
// it is positive on a binding lower bound, and the reduced costs are Cost − Aᵀy.
package lp
