// Package rcd minimises the regularised risk
//
//	P(w) = (1/n)·Σ φᵢ(xᵢ·w) + (λ/2)·‖w‖²
//
// by randomised coordinate descent on it (NSync) or ascent on its dual (Quartz),
//
//	D(α) = −(1/n)·Σ φᵢ*(−αᵢ) − ‖Xᵀα‖²/(2λn²).
//
// At the optimum w = Xᵀα/(λn) and αᵢ = −φᵢ′(xᵢ·w). NSync draws a feature j and subtracts
// n·∇ⱼP/(β·uⱼ + λn) from wⱼ. Quartz draws a sample i and maximises D over αᵢ. Importance sampling
// draws in proportion to β·uⱼ + λn, or β·vᵢ + λn. Both stop on the duality gap P − D.
//
//	φ, φ*, β   Loss.value, Loss.conjugate, Loss.smoothness
//	λn         Problem.strength
//	X·w        scores
//	Xᵀα/(λn)   image
//	uⱼ, vᵢ     the squared norms of column j and row i, within nsync.steps and quartz.curvature
//
// These are Algorithms 1 and 2 of Csiba and Richtárik, "Coordinate Descent Face-Off: Primal or
// Dual?", with serial sampling and with X transposed. We add two things: on the logistic loss NSync
// takes a longer step where the local curvature allows it, and an inexact Newton method can take
// over when the descent is slow.
//
// An intercept has no penalty, so the dual gains the constraint Σα = 0. Quartz meets it by the method
// of multipliers, and every bound is from an α that was first made to meet it.
package rcd
