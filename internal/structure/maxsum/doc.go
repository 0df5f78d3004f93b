// Package maxsum describes linear programs whose rows come in blocks that share one slack.
//
// Block i has a vector xᵢ and one of k levels as its own, oᵢ. Each level m has a weight vector wₘ,
// and the block has a row xᵢ·(w_oᵢ − wₘ) + ξᵢ for every other level. With two levels only the
// difference matters, so w₀ is fixed at zero and has no columns. The matrix is never formed: it
// is X and the own levels, whatever k is.
//
// The columns are the weights, feature by feature, and then the slacks. The rows are block by
// block, in order of level.
package maxsum
