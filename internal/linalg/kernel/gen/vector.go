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

func (s isa) ascend() {
	s.text("ascend", "func(z, y []float64, limits []float32, step, relax, lead float64) (norm, gain, moved float64)")
	z, y, limits := pointer("z"), pointer("y"), pointer("limits")
	step, relax, lead := s.scalar("step"), s.scalar("relax"), s.scalar("lead")
	sums, zero := s.zeros(3), s.zeros(1)[0]
	while(length("z"), s.lanes, func() {
		high, low, scaled, next := s.vec(), s.vec(), s.vec(), s.vec()
		v, old := s.load(s.at(z, 0)), s.load(s.at(y, 0))
		build.VCVTPS2PD(s.at(limits, 0), high)
		build.VMULPD(v, high, scaled)
		build.VSUBPD(scaled, zero, low)
		build.VMAXPD(scaled, low, low)
		build.VADDPD(low, sums[0], sums[0])
		build.VFMADD213PD(old, step, scaled)
		build.VSUBPD(high, zero, low)
		build.VMINPD(high, scaled, next)
		build.VMAXPD(low, next, next)
		build.VFMADD231PD(v, next, sums[1])
		change := s.vec()
		build.VSUBPD(old, next, change)
		build.VFMADD231PD(change, change, sums[2])
		build.VFMADD231PD(change, relax, old)
		build.VFMADD231PD(change, lead, next)
		build.VMOVUPD(old, s.at(y, 0))
		build.VMOVUPD(next, s.at(z, 0))
		advance(8*s.lanes, z, y)
		advance(4*s.lanes, limits)
	})
	for i, sum := range sums {
		build.Store(s.reduce(sum, build.VADDPD), build.ReturnIndex(i))
	}
	finish()
}
