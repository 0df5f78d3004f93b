// Package maxipm is the interior-point method for block programs,
//
//	minimise Σ Penalty·|w| + Σᵢ Priceᵢ · maxₘ (1[m ≠ oᵢ] + xᵢ·wₘ − xᵢ·w_oᵢ).
//
// This is a sum of maxima, so any weights w are feasible once every slack is put
// at its centre for the barrier parameter μ. The method takes primal-dual Newton steps, but no
// single inequality limits their length: w moves as far as the barrier function allows, and each
// dual estimate is clipped on its own. On tall problems that halves the iterations of Mehrotra's
// method, whose step the worst of many thousand rows decides, with one solve in each.
//
// An option is a level that a block may spend its price on. Its score is 1[m ≠ own] + x·wₘ, and its
// slack is how far that lies below the block's centre. Options and weights that are far from
// mattering leave the working set during the run, and return if they come near again.
package maxipm
