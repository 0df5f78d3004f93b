// Package alcd is the augmented Lagrangian method with coordinate descent, after Yen, Zhong, Hsieh,
// Ravikumar and Dhillon, "Sparse Linear Programming via Primal and Dual Augmented Coordinate
// Descent" (2015).
//
// Either side of a linear program is a sum of piecewise linear functions, of its own coordinates z and
// of their image under a matrix B, which is A or Aᵀ.
//
// Each iteration minimises the augmented Lagrangian of the primal or of the dual, one coordinate at
// a time, and then moves the multipliers. The paper's symbols have these names here:
//
//	η     eta
//	y     anchor
//	w, v  shifted
//	D(w)  bent
package alcd
