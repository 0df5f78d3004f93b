// Package hottopixx describes the linear programs of separable NMF, named for the method of Bittorf, Recht,
// Ré and Tropp. Over matrices X with 0 ≤ Xᵢⱼ ≤ Xᵢᵢ ≤ 1, and with errors ‖Mⱼ − M·Xⱼ‖₁, it minimises
// either a weighted trace under a bound on the errors, or the largest error under a given trace.
//
// M has the candidates Mⱼ as its columns here, and as its rows in the code.
//
// Write t for the diagonal. Asking only Xⱼⱼ ≤ tⱼ changes no optimum: mixing column j with the j-th unit
// vector raises Xⱼⱼ, lowers its other entries and shrinks its error. So the columns meet only in t.
package hottopixx
