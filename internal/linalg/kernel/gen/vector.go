package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) dot() {
	s.text("dot", "func(x, y []float64) float64")
	x, y, sums := pointer("x"), pointer("y"), s.zeros(4)
	s.sweep(length("x"), []reg.Register{x, y}, func(v int) {
		build.VFMADD231PD(s.at(y, v), s.load(s.at(x, v)), sums[v])
	})
	s.returnFolded(sums, build.VADDPD)
}

func (s isa) axpy() {
	s.text("axpy", "func(dst []float64, a float64, x []float64)")
	dst, x, a := pointer("dst"), pointer("x"), s.scalar("a")
	s.sweep(length("dst"), []reg.Register{dst, x}, func(v int) {
		sum := s.load(s.at(dst, v))
		build.VFMADD231PD(s.at(x, v), a, sum)
		build.VMOVUPD(sum, s.at(dst, v))
	})
	finish()
}

func (s isa) scale() {
	s.text("scale", "func(dst []float64, a float64, x []float64)")
	dst, x, a := pointer("dst"), pointer("x"), s.scalar("a")
	s.sweep(length("dst"), []reg.Register{dst, x}, func(v int) {
		product := s.vec()
		build.VMULPD(s.at(x, v), a, product)
		build.VMOVUPD(product, s.at(dst, v))
	})
	finish()
}

func (s isa) minRatio() {
	s.text("minRatio", "func(dx, x []float64) float64")
	dx, x, least := pointer("dx"), pointer("x"), s.zeros(4)
	s.sweep(length("dx"), []reg.Register{dx, x}, func(v int) {
		ratio := s.load(s.at(dx, v))
		build.VDIVPD(s.at(x, v), ratio, ratio)
		build.VMINPD(least[v], ratio, least[v])
	})
	s.returnFolded(least, build.VMINPD)
}

func (s isa) returnFolded(parts []reg.VecVirtual, op func(...operand.Op)) {
	for _, part := range parts[1:] {
		op(part, parts[0], parts[0])
	}
	result := s.reduce(parts[0], op)
	build.VZEROUPPER()
	build.Store(result, build.ReturnIndex(0))
	build.RET()
}
