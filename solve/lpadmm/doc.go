// Package lpadmm is the splitting method of Wang and Shroff, "A New Alternating Direction Method
// for Linear Programming" (2017), with restarted Halpern acceleration. Choose it for a matrix with a
// fast product, above all one with orthonormal rows. It is slow on badly scaled problems.
//
// The problem is written as
//
//	minimise Σⱼ fⱼ(xⱼ)  subject to  r = A·x,  with bounds on r,
//
// and split in two. One part is separable: the costs and all bounds, whose proximal step is a
// shrinkage. The other is the graph r = A·x, whose projection is a linear system in I + AᵀKA that
// never changes; K weighs the rows. The iterate z is the primal point (x, r) shifted by its
// multipliers over ρ. At k iterations after a restart from the anchor z₀, the step is
//
//	u = 2·prox(z) − z
//	v = 2·(project(u) − u)
//	z = z₀ + (k+1)/(k+2)·(u + v − z₀).
//
// [Plain] is the paper's Algorithm 1, which corresponds to z = (z + u + v)/2, with a slack for each
// inequality, K = I and a fixed ρ. [Method] adds the Halpern step, the restarts, the row weights and an
// adaptive ρ. The paper's symbols have these names:
//
//	paper   Plain       Method
//	ρ       rho         rho
//	x       ux + vx/2   u + v/2
//	y       y           part.primal
//	zx, zy  zx, zy      implicit in part.z
//	step 1  projection  projection
//
// A constant whose comment gives no source or derivation is a heuristic with no tuning on record.
package lpadmm
