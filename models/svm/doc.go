// Package svm trains the multiclass L1-regularised support vector machine
//
//	minimise λ·Σₘ‖wₘ‖₁ + Σᵢ cᵢ·maxₘ(1[m ≠ yᵢ] + wₘ·xᵢ − w_yᵢ·xᵢ)
//
// as a linear program, and proves how near to the optimum the result is. With two classes this is
// the usual hinge loss with one weight vector.
package svm
