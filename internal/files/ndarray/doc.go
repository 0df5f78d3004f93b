// Package ndarray is what the readers of array files share: the array that they return, the
// archive from which one is chosen, and the decoding of dense and sparse numbers.
package ndarray
