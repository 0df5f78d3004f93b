package datasets

import "strconv"

// Format is a file format.
type Format int

// The formats that are recognised. A GeneTable is GCT or a GEO series matrix.
const (
	LIBSVM Format = iota
	Table
	NPY
	MatrixMarket
	NPZ
	MATLAB
	ENVI
	ARFF
	BagOfWords
	GeneTable
	TenX
)

var formatNames = []string{"LIBSVM", "table", "NumPy", "Matrix Market", "NumPy archive", "MATLAB", "ENVI", "ARFF", "bag of words", "gene table", "10x"}

// String returns the format's name as a message would show it.
func (f Format) String() string {
	if f < 0 || int(f) >= len(formatNames) {
		return "Format(" + strconv.Itoa(int(f)) + ")"
	}
	return formatNames[f]
}
