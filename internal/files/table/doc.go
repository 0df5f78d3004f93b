// Package table reads CSV and its relatives. [Open] works out the separator and the header from the
// first rows, and [Table.Read] returns all cells as a [Frame]. What each column is for is the caller's choice.
package table
