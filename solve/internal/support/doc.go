// Package support finishes a nearly optimal point of a linear program on its support. Once it is
// known which variables are not zero and which rows bind, the rest is two least-squares problems.
package support
