// Package tall solves a sum of maxima with far more samples than weights, and only passes over the data.
//
// The method is that of Portnoy and Koenker, "The Gaussian Hare and the Laplacian Tortoise", Statistical
// Science 12, 1997. A random sample gives rough weights. Under those, the samples near a kink are kept, and
// the others are pooled by their label and their highest piece: a pool is one block, with the mean of its
// rows and the sum of their costs. The loss is convex, so pooling can only lower it, and the bound of the small
// program holds for the whole. It is tight if no pooled sample has changed its piece. Those that have are kept
// from then on, and the small program is solved again.
//
// # Differences from the paper
//
//   - It takes any number of classes, and a penalty.
//   - The run ends on the gap, which a few samples on the wrong side need not spoil.
//   - Samples that lie on a kink have pools of their own, so that ties need not all be kept.
//   - A sample's reach comes from the diagonal of the Gram matrix alone.
package tall
