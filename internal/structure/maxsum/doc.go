// Package maxsum describes linear programs that minimise a sum of maxima, as the multiclass SVM
// does. Their rows come in blocks, one per sample, that share one slack.
//
// Block i has a vector xᵢ and a label yᵢ, one of k classes. Each class m has a weight vector wₘ,
// and the block has a row xᵢ·(w_yᵢ − wₘ) + ξᵢ for every other class. With two classes only the
// difference matters, so w₀ is fixed at zero and has no columns. The matrix is never formed: it
// is X and the labels, whatever k is.
//
// The columns are the weights, feature by feature, and then the slacks. The rows are block by
// block, in order of class.
package maxsum
