// Package libsvm reads and writes the LIBSVM (or SVMlight) text format, which has a sample per line:
//
//	label index:value index:value ...
//
// Indices are kept as the file writes them, so it does not matter whether they count from 0 or 1.
package libsvm
