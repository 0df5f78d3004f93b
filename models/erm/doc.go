// Package erm trains linear models by regularised empirical risk minimisation,
//
//	minimise (1/n)·Σ φ(xᵢ·w) + (λ/2)·‖w‖²,
//
// with randomised coordinate descent on the primal or on the dual, whichever one pass over the data
// predicts to be cheaper. The duality gap proves how near to the optimum the result is.
package erm
