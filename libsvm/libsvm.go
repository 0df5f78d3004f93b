package libsvm

import "github.com/sparselp/sparselp/sparse"

// Data is the content of a LIBSVM file.
type Data struct {
	// X has a row per sample. Zeros that the file spells out are not stored.
	X *sparse.Matrix
	// Y has a label per row, or is nil when the rows have none.
	Y []float64
	// Features ascends, and Features[j] is the file's index for column j of X.
	// Only indices that occur get a column, so hashed indices cost no memory.
	Features []int64
}

// Options adjusts [Read]. The zero value is ready to use.
type Options struct {
	// Name is what error messages call the input.
	Name string
	// Threads is the most goroutines that parse at once; 0 means one per core.
	Threads int
}
