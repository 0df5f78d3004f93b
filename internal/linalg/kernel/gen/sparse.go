package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// panels calls body for runs of up to four vectors across the named slice and the table.
func (s isa) panels(name string, body func(vectors int, dense, table, stride reg.Register)) {
	dense, table, width, stride := pointer(name), pointer("table"), length(name), length(name)
	build.SHLQ(operand.U8(3), stride)
	for _, vectors := range []int{4, 3, 2, 1} {
		while(width, vectors*s.lanes, func() {
			body(vectors, dense, table, stride)
			advance(8*vectors*s.lanes, dense, table)
		})
	}
	finish()
}

// entries calls body with the table row and the value of each sparse entry, in groups of unroll.
func (s isa) entries(table, stride reg.Register, unroll int, body func(u int, row reg.Register, value reg.VecVirtual)) {
	index, value, count := pointer("index"), pointer("value"), length("index")
	for _, step := range []int{unroll, 1} {
		while(count, step, func() {
			for u := range step {
				row := build.GP64()
				build.MOVLQSX(operand.Mem{Base: index, Disp: 4 * u}, row)
				build.IMULQ(stride, row)
				build.ADDQ(table, row)
				body(u, row, s.broadcast(operand.Mem{Base: value, Disp: 8 * u}))
			}
			advance(4*step, index)
			advance(8*step, value)
		})
	}
}

func (s isa) combine() {
	s.text("combine", "func(dst []float64, index []int32, value, table []float64)")
	s.panels("dst", func(vectors int, dst, table, stride reg.Register) {
		// Several sets of sums hide the latency of the additions.
		sets := max(2, 4/vectors)
		sums := s.zeros(sets * vectors)
		s.entries(table, stride, sets, func(u int, row reg.Register, value reg.VecVirtual) {
			for v := range vectors {
				build.VFMADD231PD(s.at(row, v), value, sums[u*vectors+v])
			}
		})
		for v := range vectors {
			for u := 1; u < sets; u++ {
				build.VADDPD(sums[u*vectors+v], sums[v], sums[v])
			}
			build.VMOVUPD(sums[v], s.at(dst, v))
		}
	})
}

func (s isa) spread() {
	s.text("spread", "func(table []float64, index []int32, value, src []float64)")
	s.panels("src", func(vectors int, src, table, stride reg.Register) {
		source := make([]reg.VecVirtual, vectors)
		for v := range source {
			source[v] = s.load(s.at(src, v))
		}
		s.entries(table, stride, 2, func(_ int, row reg.Register, value reg.VecVirtual) {
			for v := range source {
				sum := s.load(s.at(row, v))
				build.VFMADD231PD(source[v], value, sum)
				build.VMOVUPD(sum, s.at(row, v))
			}
		})
	})
}

// shrinkDot packs pairs of entries into short vectors by hand, since gathers are slower than that
// on many processors. Both instruction sets share it.
func shrinkDot() {
	isa{name: "AVX2"}.text("shrinkDot", "func(index []int32, value, cells []float64) float64")
	index, value, cells, count := pointer("index"), pointer("value"), pointer("cells"), length("index")
	short := isa{lanes: 2, vec: build.XMM}
	zero, sums := short.zeros(1)[0], short.zeros(2)
	cell := func(entry int) reg.VecVirtual {
		at := build.GP64()
		build.MOVLQSX(operand.Mem{Base: index, Disp: 4 * entry}, at)
		return short.load(operand.Mem{Base: cells, Index: at, Scale: 8})
	}
	shrunk := func(first, second reg.VecVirtual) reg.VecVirtual {
		v, limit, held := build.XMM(), build.XMM(), build.XMM()
		build.VUNPCKLPD(second, first, v)
		build.VUNPCKHPD(second, first, limit)
		build.VMINPD(limit, v, held)
		build.VSUBPD(limit, zero, limit)
		build.VMAXPD(limit, held, held)
		build.VSUBPD(held, v, v)
		return v
	}
	while(count, 4, func() {
		for half, sum := range sums {
			build.VFMADD231PD(short.at(value, half), shrunk(cell(2*half), cell(2*half+1)), sum)
		}
		advance(16, index)
		advance(32, value)
	})
	while(count, 1, func() {
		build.VFMADD231SD(short.at(value, 0), shrunk(cell(0), zero), sums[0])
		advance(4, index)
		advance(8, value)
	})
	build.VADDPD(sums[1], sums[0], sums[0])
	build.VHADDPD(sums[0], sums[0], sums[0])
	build.Store(sums[0], build.ReturnIndex(0))
	build.RET()
}
