package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// across takes the Walsh–Hadamard transform of a list of vectors, lane by lane.
func (s isa) across(vectors []reg.VecVirtual) {
	for gap := 1; gap < len(vectors); gap *= 2 {
		for i := range vectors {
			if i&gap == 0 {
				sum := s.vec()
				build.VADDPD(vectors[i+gap], vectors[i], sum)
				build.VSUBPD(vectors[i+gap], vectors[i], vectors[i+gap])
				vectors[i] = sum
			}
		}
	}
}

// signs loads +1 in the lanes that are the first of their pair at the given distance, and −1 in the others.
func (s isa) signs(gap int) reg.VecVirtual {
	data := build.GLOBL(fmt.Sprintf("signs%s%d", s.name, gap), build.RODATA|build.NOPTR)
	for lane := range s.lanes {
		build.DATA(8*lane, operand.U64(math.Float64bits(1-2*float64(lane/gap%2))))
	}
	return s.load(data)
}

// within takes the transform of the lanes of one vector.
func (s isa) within(v reg.VecVirtual, signs []reg.VecVirtual) {
	for level, sign := range signs {
		partner := s.vec()
		switch level {
		case 0:
			build.VPERMILPD(operand.U8(0x55>>(8-s.lanes)), v, partner)
		case 1:
			build.VPERMPD(operand.U8(0x4e), v, partner)
		default:
			build.VSHUFF64X2(operand.U8(0x4e), v, v, partner)
		}
		build.VFMADD213PD(partner, sign, v)
	}
}

func (s isa) hadamardBlocks() {
	s.text("hadamardBlocks", "func(x []float64)")
	x := pointer("x")
	var signs []reg.VecVirtual
	for gap := 1; gap < s.lanes; gap *= 2 {
		signs = append(signs, s.signs(gap))
	}
	while(length("x"), 8*s.lanes, func() {
		vectors := make([]reg.VecVirtual, 8)
		for v := range vectors {
			vectors[v] = s.load(s.at(x, v))
			s.within(vectors[v], signs)
		}
		s.across(vectors)
		for v := range vectors {
			build.VMOVUPD(vectors[v], s.at(x, v))
		}
		advance(64*s.lanes, x)
	})
	finish()
}

func (s isa) butterflies() {
	s.text("butterflies", "func(x []float64, stride, width, radix int)")
	x, stride, width, radix := pointer("x"), strideBytes("stride"), integer("width"), integer("radix")
	for _, ways := range []int{8, 4, 2} {
		other := newLabel("other")
		build.CMPQ(radix, operand.U32(ways))
		build.JNE(operand.LabelRef(other))
		while(width, s.lanes, func() {
			vectors, from, to := make([]reg.VecVirtual, ways), copyOf(x), copyOf(x)
			for v := range vectors {
				vectors[v] = s.load(s.at(from, 0))
				build.ADDQ(stride, from)
			}
			s.across(vectors)
			for v := range vectors {
				build.VMOVUPD(vectors[v], s.at(to, 0))
				build.ADDQ(stride, to)
			}
			advance(8*s.lanes, x)
		})
		build.Label(other)
	}
	finish()
}

func (s isa) reflect() {
	s.text("reflect", "func(z, u, v, anchor []float64, share, low, high float64) float64")
	z, u, v, anchor := pointer("z"), pointer("u"), pointer("v"), pointer("anchor")
	share, low, high, sums := s.scalar("share"), s.scalar("low"), s.scalar("high"), s.zeros(4)
	s.sweep(length("z"), []reg.Register{z, u, v, anchor}, func(n int) {
		image, moved, next := s.load(s.at(u, n)), s.vec(), s.load(s.at(anchor, n))
		build.VADDPD(s.at(v, n), image, image)
		build.VSUBPD(s.at(z, n), image, moved)
		build.VFMADD231PD(moved, moved, sums[n])
		build.VSUBPD(next, image, image)
		build.VFMADD231PD(image, share, next)
		build.VMOVUPD(next, s.at(z, n))
		held := s.vec()
		build.VMINPD(high, next, held)
		build.VMAXPD(low, held, held)
		build.VADDPD(held, held, held)
		build.VSUBPD(held, next, next)
		build.VMOVUPD(next, s.at(u, n))
	})
	s.returnFolded(sums, build.VADDPD)
}
