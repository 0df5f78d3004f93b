// Package rcd minimises the regularised risk
//
//	P(w) = (1/n)·Σ φᵢ(xᵢ·w) + (λ/2)·‖w‖²
//
// by randomised coordinate descent on it (NSync) or on its dual (Quartz),
//
//	D(α) = −(1/n)·Σ φᵢ*(−αᵢ) − ‖Xᵀα‖²/(2λn²),
//
// as Csiba and Richtárik state them in "Coordinate Descent Face-Off: Primal or Dual?". At the
// optimum w = Xᵀα/(λn), and αᵢ is minus the derivative of φᵢ. Where the descent is slow, Newton's
// method can finish from its point.
package rcd
