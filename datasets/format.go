package datasets

import "strconv"

// Format is a file format.
type Format int

// The formats that are recognised.
const (
	LIBSVM Format = iota
	Table
	NPY
	MatrixMarket
)

// String returns the format's name as a message would show it.
func (f Format) String() string {
	switch f {
	case LIBSVM:
		return "LIBSVM"
	case Table:
		return "table"
	case NPY:
		return "NumPy"
	case MatrixMarket:
		return "Matrix Market"
	}
	return "Format(" + strconv.Itoa(int(f)) + ")"
}
