// Package explicit finds a sum of maxima of two classes in a linear program that is written out, as
// lp.Builder and MPS files give it.
//
// In the primal form, a weight is a free column or a pair of opposite columns from zero up. A loss is a row
// with slack columns that have no other entry, or two opposite rows that share one. Such a loss on a single
// weight is its penalty. In the dual form every column is boxed, and every row's range is symmetric.
//
// Columns are paired by a hash, and nothing is claimed on the strength of it: the point that Restore returns
// is checked on the problem as given.
package explicit
