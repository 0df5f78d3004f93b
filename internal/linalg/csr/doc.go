// Package csr is the solvers' working copy of a matrix: it can be refilled in place, holds dense
// data densely, and multiplies on several threads.
package csr
