// Package benders solves the programs of package hottopixx where the anchors are many, or the candidates long. It is
// Benders's decomposition.
//
// Only the diagonal t couples the columns. For a given t, each is a small ℓ₁ fit by the other candidates, and Repair makes
// a feasible point of their errors. The multipliers of a fit that is too poor give a cut, a linear bound on the column's
// error under any t. The master finds the best t under the cuts so far, and its multipliers are the bound.
//
// A cut holds only a column's own tⱼ and those of the candidates that it would use more of. Where most columns are nearly
// anchors themselves, cuts are therefore sparse, and a first round with no coupling at all is nearly the answer.
// Package longstep solves both the fits and the master, each from its last vertex.
package benders
