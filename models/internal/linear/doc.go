// Package linear is what the linear models share: labels, scoring and the model file.
package linear
