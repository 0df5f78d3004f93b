// Package transform holds real orthonormal transforms that take O(N log N) time at any length.
package transform
