// Package table reads CSV and its relatives. [Open] works out the separator, the header and the
// row names from the first rows; the caller then chooses the label column and calls [Table.Read].
package table
