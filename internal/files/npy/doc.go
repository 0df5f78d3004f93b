// Package npy reads NumPy's .npy files of real numbers, in one or two dimensions.
package npy
