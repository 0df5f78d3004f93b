// Package maxcd is dual AL-CD on block programs.
//
// It is the proximal point method on the weights, w ← argmin P(w) + Σ (wⱼ − centreⱼ)²/(2ηⱼ), with
// each subproblem given a sweep or a few of exact block steps on its dual. A block step spreads one block's
// price over its options, the levels that it may spend on. The weights follow from the duals by
// shrinkage, so they have exact zeros.
//
// The iterates of a linear program circle the optimum, so the run goes in rounds, each of which
// starts from the average of the last. Between rounds the whole program is priced, and the weights
// and options that are far from mattering are left out of the next.
package maxcd
