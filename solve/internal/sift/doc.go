// Package sift runs the interior-point method on a working set of a form's weights and scores.
//
// At an optimum, most weights of a wide model are on a knot, and most scores of a tall one are inside a segment. Such an
// argument is idle, and can be left out: the weight as a constant, and the score as a linear cost. After each iteration
// the idle ones are priced. Those that have left their range come back, on the central path, with the others that are
// near to doing so, and those that the predictor shows to be idle go. The run is never started again.
//
// Where one side is far longer than the other, the first working set is a sample of it. Losses that are left out would
// pull the weights away without end, so a sample of them is first solved with its costs raised to stand for all. The band
// around its fit is then the working set, as in Portnoy and Koenker, "The Gaussian Hare and the Laplacian Tortoise" (1997).
//
// The weights of a group norm are idle only together. A form that is wide with those is solved on more and more of its groups.
//
// If all that has cost what the whole form would, the method starts again on the whole.
package sift
