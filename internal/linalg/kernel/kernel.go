package kernel

import (
	"os"
	"unsafe"

	"github.com/sparselp/sparselp/internal/machine/hugepage"
)

//go:generate go run -C gen . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel

// Lanes is the number that padded lengths and strides are multiples of.
const Lanes = 8

// set is one implementation of every kernel. Its functions take whole multiples of Lanes only.
type set struct {
	name         string
	dot          func(x, y []float64) float64
	axpy         func(dst []float64, a float64, x []float64)
	scale        func(dst []float64, a float64, x []float64)
	minRatio     func(dx, x []float64) float64
	rankUpdate   func(c []float64, cStride int, a, b []float64, stride, depth, width int, sign float64)
	forwardSolve func(b []float64, stride, width int, triangle *[64]float64)
	combine      func(dst []float64, index []int32, value, table []float64)
	shrinkDot    func(index []int32, value, cells []float64) float64
	spread       func(table []float64, index []int32, value, src []float64)
	// hadamardBlocks transforms each run of hadamardBlock numbers.
	hadamardBlock  int
	hadamardBlocks func(x []float64)
	butterflies    func(x []float64, stride, width, radix int)
	reflect        func(z, u, v, anchor []float64, share, low, high float64) float64
	ascend         func(z, y []float64, limits []float32, step, relax, lead float64) (norm, gain, moved float64)
}

var plain = set{
	name: "go", dot: dotGo, axpy: axpyGo, scale: scaleGo, minRatio: minRatioGo,
	rankUpdate: rankUpdateGo, forwardSolve: forwardSolveGo, combine: combineGo, spread: spreadGo,
	shrinkDot: shrinkDotGo, hadamardBlock: 4, hadamardBlocks: hadamardBlocksGo, butterflies: butterfliesGo, reflect: reflectGo,
	ascend: ascendGo,
}

var active = choose(os.Getenv("SPARSELP_KERNELS"))

// supported lists the sets that this processor can run, widest first.
func supported() []set { return append(accelerated(), plain) }

func choose(name string) set {
	sets := supported()
	for _, s := range sets {
		if s.name == name {
			return s
		}
	}
	return sets[0]
}

// Name says which kernels are in use: "avx512", "avx2", "neon" or "go".
func Name() string { return active.name }

// Pad rounds n up to a multiple of Lanes.
func Pad(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }

// Aligned returns n zeros that start on a cache line, so that no vector load straddles two.
func Aligned(n int) []float64 {
	buffer := hugepage.Prefer(make([]float64, n+Lanes))
	skip := int(-uintptr(unsafe.Pointer(&buffer[0])) % (8 * Lanes) / 8)
	return buffer[skip : skip+n]
}

// Zeros returns n aligned zeros, in the memory of buffer if it is large enough. A buffer that
// grows gets room to grow again, since fresh pages cost more than small solves do.
func Zeros(buffer []float64, n int) []float64 {
	if cap(buffer) < n {
		if buffer == nil {
			return Aligned(n)
		}
		return Aligned(n + n/2)[:n]
	}
	clear(buffer[:n])
	return buffer[:n]
}
