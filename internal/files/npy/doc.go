// Package npy reads NumPy's .npy files: real numbers in up to three dimensions, and lists of text.
package npy
