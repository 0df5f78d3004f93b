// Package standard prepares any problem for the general methods: an explicit matrix, lightly
// presolved and well scaled, with the way back to the problem as given.
package standard
