// Package matrixmarket reads real matrices in the Matrix Market exchange format.
package matrixmarket
