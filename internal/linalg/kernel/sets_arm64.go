//go:build !purego

package kernel

// accelerated returns NEON, which every arm64 processor has, for the hottest kernels, and plain Go for the rest.
func accelerated() []set {
	neon := plain
	neon.name, neon.dot, neon.axpy, neon.rankUpdate = "neon", dotNEON, axpyNEON, rankUpdateNEON
	neon.combine, neon.spread = combineNEON, spreadNEON
	return []set{neon}
}

//go:noescape
func dotNEON(x, y []float64) float64

//go:noescape
func axpyNEON(dst []float64, a float64, x []float64)

//go:noescape
func rankUpdateNEON(c []float64, cStride int, a, b []float64, stride, depth, width int, sign float64)

//go:noescape
func combineNEON(dst []float64, index []int32, value, table []float64)

//go:noescape
func spreadNEON(table []float64, index []int32, value, src []float64)
