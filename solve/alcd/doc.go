// Package alcd is the augmented Lagrangian method with coordinate descent, after Yen, Zhong, Hsieh,
// Ravikumar and Dhillon, "Sparse Linear Programming via Primal and Dual Augmented Coordinate
// Descent" (2015). It factors nothing. Choose it for moderate accuracy on a large sparse problem in
// which few variables are non-zero ([Primal]) or few rows bind ([Dual]).
//
// The primal and the dual of a linear program both have the form
//
//	min over z, max over λ of  L(z, λ) = Σ fⱼ(zⱼ) ± λᵀBᵀz − Σ hᵢ(λᵢ),
//
// with f and h convex and piecewise linear. The primal has z = x, λ = y, B = Aᵀ and the minus sign;
// the dual has z = y, λ = x, B = A and the plus sign. From (zₜ, λₜ), an iteration moves to an
// approximate saddle point of
//
//	L(z, λ) + (ridge/2)‖z − zₜ‖² − ‖λ − λₜ‖²/(2η).
//
// The maximum over λ has a closed form, which leaves the augmented Lagrangian in z. That is minimised
// by randomised coordinate descent, helped by projected Newton-CG once it slows. Up to sign, the
// paper's symbols have these names here:
//
//	x         z
//	η         eta
//	yₜ, yₜ₊₁  lastMultiplier, multiplier
//	η·w, η·v  shifted
//	D(w)      binding
//	σ         sufficient
//	δ         steepest
//
// [Plain] is the paper's Algorithms 1 to 3, with a negligible ridge. [Method] adds the ridge, lowers η
// when a subproblem is too hard, turns penalised slacks into bounds on the duals, and on an SVM's
// dual updates a whole sample at a time.
//
// A constant whose comment gives no source or derivation is a heuristic with no tuning on record.
package alcd
