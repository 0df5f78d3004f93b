package dd

// Vector is a sparse vector.
type Vector struct {
	Index []int32
	Value []Float
}

// Append adds an entry, unless it is zero.
func (v *Vector) Append(index int, value Float) {
	if value.Hi != 0 {
		v.Index, v.Value = append(v.Index, int32(index)), append(v.Value, value)
	}
}

// Widen returns a copy of a vector in this arithmetic.
func Widen(values []float64) []Float {
	wide := make([]Float, len(values))
	for i, v := range values {
		wide[i].Hi = v
	}
	return wide
}

// Round returns the nearest vector of float64.
func Round(values []Float) []float64 {
	rounded := make([]float64, len(values))
	for i, v := range values {
		rounded[i] = v.Hi
	}
	return rounded
}

// Axpy adds scale·x to dst.
func Axpy(dst []Float, scale Float, x []Float) {
	if scale.Hi == 0 {
		return
	}
	for i, v := range x[:len(dst)] {
		if v.Hi != 0 {
			dst[i] = dst[i].AddMul(scale, v)
		}
	}
}

// Dot returns a·b.
func Dot(a, b []Float) (sum Float) {
	for i, v := range a {
		if v.Hi != 0 && b[i].Hi != 0 {
			sum = sum.AddMul(v, b[i])
		}
	}
	return sum
}

// SparseDot returns the product of a sparse vector with every stride-th entry of x, and the sum of
// its terms' magnitudes.
func SparseDot(index []int32, value, x []float64, stride int) (sum Float, terms float64) {
	for p, j := range index {
		if v := x[int(j)*stride]; v != 0 {
			term := Product(value[p], v)
			sum, terms = sum.Add(term), terms+term.Abs()
		}
	}
	return sum, terms
}
