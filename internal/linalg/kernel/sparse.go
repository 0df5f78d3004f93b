package kernel

// Combine sets dst to Σ value[p]·(row index[p] of table). The table's rows are as long as dst,
// a multiple of Lanes. The indices ascend, so only the two ends are checked.
func Combine(dst []float64, index []int32, value, table []float64) {
	checkRows(index, value, table, len(dst))
	active.combine(dst, index, value, table)
}

func combineGo(dst []float64, index []int32, value, table []float64) {
	for first := 0; first < len(dst); first += 4 {
		var s0, s1, s2, s3 float64
		for p, j := range index {
			v, row := value[p], table[int(j)*len(dst)+first:][:4]
			s0, s1, s2, s3 = s0+v*row[0], s1+v*row[1], s2+v*row[2], s3+v*row[3]
		}
		dst[first], dst[first+1], dst[first+2], dst[first+3] = s0, s1, s2, s3
	}
}

// Spread adds value[p]·src to row index[p] of table. It is the transpose of Combine.
func Spread(table []float64, index []int32, value, src []float64) {
	checkRows(index, value, table, len(src))
	active.spread(table, index, value, src)
}

func spreadGo(table []float64, index []int32, value, src []float64) {
	for p, j := range index {
		axpyGo(table[int(j)*len(src):][:len(src)], value[p], src)
	}
}

func checkRows(index []int32, value, table []float64, width int) {
	if last := len(index) - 1; last >= 0 && width > 0 {
		// Slicing checks the bounds without reading an entry that another thread may own.
		_, _, _ = value[last], table[index[0]:], table[(int(index[last])+1)*width:]
	}
}

// SparseDot returns Σ value[p]·x[index[p]].
func SparseDot(index []int32, value, x []float64) float64 {
	value = value[:len(index)]
	sum := 0.0
	for p, j := range index {
		sum += value[p] * x[j]
	}
	return sum
}

// LongDot is SparseDot for a vector of dozens of entries, whose additions would otherwise wait for each other.
func LongDot(index []int32, value, x []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(index) >= 4; index, value = index[4:], value[4:] {
		v := (*[4]float64)(value)
		s0, s1, s2, s3 = s0+v[0]*x[index[0]], s1+v[1]*x[index[1]], s2+v[2]*x[index[2]], s3+v[3]*x[index[3]]
	}
	return (s0 + s1) + (s2 + s3) + SparseDot(index, value, x)
}

// SparseAxpy adds a·value[p] to dst[index[p]].
func SparseAxpy(dst []float64, a float64, index []int32, value []float64) {
	value = value[:len(index)]
	for p, j := range index {
		dst[j] += a * value[p]
	}
}

// SparseOuter adds weight·vvᵀ to the upper triangle of the row-major g, in the rows of the first
// rows entries of the sparse vector v.
func SparseOuter(g []float64, stride int, weight float64, index []int32, value []float64, rows int) {
	value = value[:len(index)]
	p := 0
	// Two rows at a time halve the loop ends, which cannot be predicted.
	for ; p+1 < rows; p += 2 {
		upper, lower := g[int(index[p])*stride:][:stride], g[int(index[p+1])*stride:][:stride]
		a, b := weight*value[p], weight*value[p+1]
		upper[index[p]] += a * value[p]
		for q := p + 1; q < len(index); q++ {
			j, v := index[q], value[q]
			upper[j] += a * v
			lower[j] += b * v
		}
	}
	if p < rows {
		SparseAxpy(g[int(index[p])*stride:], weight*value[p], index[p:], value[p:])
	}
}

// Shrink moves v towards zero by limit, and no further than to zero.
func Shrink(v, limit float64) float64 {
	if v > limit {
		return v - limit
	}
	if v < -limit {
		return v + limit
	}
	return 0
}

// ShrinkDot returns Σ value[p]·Shrink(cells[index[p]], cells[index[p]+1]). The indices ascend.
func ShrinkDot(index []int32, value, cells []float64) float64 {
	if last := len(index) - 1; last >= 0 {
		_, _, _ = value[last], cells[index[0]], cells[index[last]+1]
	}
	return active.shrinkDot(index, value, cells)
}

func shrinkDotGo(index []int32, value, cells []float64) float64 {
	sum := 0.0
	for p, at := range index {
		sum += value[p] * Shrink(cells[at], cells[at+1])
	}
	return sum
}
