// Package conflict explains a linear program that has no optimum.
//
// The size of a conflict is the least t for which some point within the bounds has
//
//	lowerᵢ − t·scaleᵢ ≤ aᵢ·x ≤ upperᵢ + t·scaleᵢ
//
// in all of its rows. The duals of that minimax program are a Farkas certificate, and at a vertex their support cannot be
// reduced (Gleeson and Ryan, 1990). That holds only with the bounds that it uses, so each row is then left out in turn, with
// all bounds in place. A row stays if the others have a feasible point.
package conflict
