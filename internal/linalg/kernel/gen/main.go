// Command gen writes the assembly of package kernel. It is a module of its own so that users of
// sparselp do not depend on avo. Run it with "go generate ./internal/linalg/kernel".
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set. Each kernel is written once, against this type.
type isa struct {
	name  string
	lanes int
	vec   func() reg.VecVirtual
}

func main() {
	build.ConstraintExpr("!purego")
	for _, s := range []isa{{"AVX2", 4, build.YMM}, {"AVX512", 8, build.ZMM}} {
		s.dot()
		s.axpy()
		s.scale()
		s.minRatio()
		s.rankUpdate()
		s.forwardSolve()
		s.combine()
		s.spread()
		s.hadamardBlocks()
		s.butterflies()
		s.reflect()
		s.ascend()
	}
	shrinkDot()
	build.Generate()
}

func (s isa) text(name, signature string) {
	build.TEXT(name+s.name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// at addresses the v-th vector after base.
func (s isa) at(base reg.Register, v int) operand.Mem {
	return operand.Mem{Base: base, Disp: 8 * s.lanes * v}
}

func (s isa) zeros(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = s.vec()
		build.VXORPD(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

func (s isa) load(from operand.Mem) reg.VecVirtual {
	v := s.vec()
	build.VMOVUPD(from, v)
	return v
}

func (s isa) broadcast(from operand.Op) reg.VecVirtual {
	v := s.vec()
	build.VBROADCASTSD(from, v)
	return v
}

func (s isa) scalar(name string) reg.VecVirtual {
	address, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return s.broadcast(address.Addr)
}

// reduce folds the lanes of v with op into the lowest lane of the result.
func (s isa) reduce(v reg.VecVirtual, op func(...operand.Op)) reg.Register {
	if s.lanes == 8 {
		high := build.YMM()
		build.VEXTRACTF64X4(operand.U8(1), v, high)
		op(high, v.AsY(), v.AsY())
	}
	high := build.XMM()
	build.VEXTRACTF128(operand.U8(1), v.AsY(), high)
	op(high, v.AsX(), v.AsX())
	build.VUNPCKHPD(v.AsX(), v.AsX(), high)
	op(high, v.AsX(), v.AsX())
	return v.AsX()
}

func pointer(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }
func length(name string) reg.Register  { return build.Load(build.Param(name).Len(), build.GP64()) }
func integer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// strideBytes loads a stride that is given in numbers.
func strideBytes(name string) reg.Register {
	r := integer(name)
	build.SHLQ(operand.U8(3), r)
	return r
}

func copyOf(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(bytes), p)
	}
}

var labels int

func newLabel(stem string) string {
	labels++
	return fmt.Sprintf("%s%d", stem, labels)
}

// while repeats body as long as count is at least step, taking step off it each time.
func while(count reg.Register, step int, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	build.CMPQ(count, operand.U32(step))
	build.JL(operand.LabelRef(done))
	build.Label(loop)
	body()
	build.SUBQ(operand.U32(step), count)
	build.CMPQ(count, operand.U32(step))
	build.JGE(operand.LabelRef(loop))
	build.Label(done)
}

// sweep calls body for each vector of count numbers, four at a time while they last.
func (s isa) sweep(count reg.Register, pointers []reg.Register, body func(v int)) {
	for _, unroll := range []int{4, 1} {
		while(count, unroll*s.lanes, func() {
			for v := range unroll {
				body(v)
			}
			advance(8*unroll*s.lanes, pointers...)
		})
	}
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}
