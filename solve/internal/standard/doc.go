// Package standard prepares any problem for the general methods: an explicit matrix, lightly
// presolved and well scaled, with the postsolve that maps a point back to the problem as given.
//
// A constant whose comment gives no source or derivation is a heuristic with no tuning on record.
package standard
