// Package memory lets a large allocation be refused beforehand, since Go cannot recover from one that fails.
package memory
