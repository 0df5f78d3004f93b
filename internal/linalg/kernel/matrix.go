package kernel

// RankUpdate adds sign·aᵀb to the first Lanes rows and width columns of c. The row-major a and b
// share one stride and have depth rows; a has Lanes columns. Width is a multiple of Lanes.
func RankUpdate(c []float64, cStride int, a, b []float64, stride, depth, width int, sign float64) {
	if depth == 0 || width == 0 {
		return
	}
	_, _, _ = c[(Lanes-1)*cStride+width-1], a[(depth-1)*stride+Lanes-1], b[(depth-1)*stride+width-1]
	active.rankUpdate(c, cStride, a, b, stride, depth, width, sign)
}

// rankUpdateGo works on tiles of two rows and four columns, which fit the scalar registers.
func rankUpdateGo(c []float64, cStride int, a, b []float64, stride, depth, width int, sign float64) {
	for j := 0; j < width; j += 4 {
		for i := 0; i < Lanes; i += 2 {
			var s00, s01, s02, s03, s10, s11, s12, s13 float64
			for at := 0; at < depth*stride; at += stride {
				left, right := a[at+i:at+i+2], b[at+j:at+j+4]
				s00, s01, s02, s03 = s00+left[0]*right[0], s01+left[0]*right[1], s02+left[0]*right[2], s03+left[0]*right[3]
				s10, s11, s12, s13 = s10+left[1]*right[0], s11+left[1]*right[1], s12+left[1]*right[2], s13+left[1]*right[3]
			}
			axpyGo(c[i*cStride+j:][:4], sign, []float64{s00, s01, s02, s03})
			axpyGo(c[(i+1)*cStride+j:][:4], sign, []float64{s10, s11, s12, s13})
		}
	}
}

// ForwardSolve replaces the first Lanes rows and width columns of b by R⁻ᵀb. The row-major
// triangle holds the upper triangular R with its diagonal inverted.
func ForwardSolve(b []float64, stride, width int, triangle *[Lanes * Lanes]float64) {
	if width == 0 {
		return
	}
	_ = b[(Lanes-1)*stride+width-1]
	active.forwardSolve(b, stride, width, triangle)
}

func forwardSolveGo(b []float64, stride, width int, triangle *[Lanes * Lanes]float64) {
	for r := range Lanes {
		row := b[r*stride:][:width]
		for k := range r {
			axpyGo(row, -triangle[Lanes*k+r], b[k*stride:])
		}
		scaleGo(row, triangle[Lanes*r+r], row)
	}
}
