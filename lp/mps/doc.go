// Package mps exchanges linear programs with other solvers in the MPS format, fixed or free.
// It also reads CPLEX LP text.
package mps
