package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// band is the number of rows that the matrix kernels work on.
const band = 8

// rankUpdate keeps a tile of the result in registers: 8 rows of 3 vectors in the 32 of AVX-512,
// and 4 rows of 3 vectors in the 16 of AVX2.
func (s isa) rankUpdate() {
	s.text("rankUpdate", "func(c []float64, cStride int, a, b []float64, stride, depth, width int, sign float64)")
	c, b, width := pointer("c"), pointer("b"), integer("width")
	cStride, stride := strideBytes("cStride"), strideBytes("stride")
	for _, vectors := range []int{3, 2, 1} {
		while(width, vectors*s.lanes, func() {
			prefetch(c, cStride, vectors*s.lanes)
			row := copyOf(c)
			for first := 0; first < band; first += s.lanes {
				s.addTile(row, cStride, s.multiplyTile(first, vectors, b, stride))
			}
			advance(8*vectors*s.lanes, c, b)
		})
	}
	finish()
}

// prefetch asks for a tile of the result, which then arrives while the products are summed.
func prefetch(c, stride reg.Register, width int) {
	row := copyOf(c)
	for range band {
		for line := 0; line < 8*width; line += 64 {
			build.PREFETCHT0(operand.Mem{Base: row, Disp: line})
		}
		build.ADDQ(stride, row)
	}
}

func (s isa) multiplyTile(firstRow, vectors int, b, stride reg.Register) [][]reg.VecVirtual {
	tile := make([][]reg.VecVirtual, s.lanes)
	for r := range tile {
		tile[r] = s.zeros(vectors)
	}
	left, right := pointer("a"), copyOf(b)
	while(integer("depth"), 1, func() {
		across := make([]reg.VecVirtual, vectors)
		for v := range across {
			across[v] = s.load(s.at(right, v))
		}
		for r := range tile {
			factor := s.broadcast(operand.Mem{Base: left, Disp: 8 * (firstRow + r)})
			for v := range across {
				build.VFMADD231PD(across[v], factor, tile[r][v])
			}
		}
		build.ADDQ(stride, left)
		build.ADDQ(stride, right)
	})
	return tile
}

func (s isa) addTile(row, stride reg.Register, tile [][]reg.VecVirtual) {
	sign := s.scalar("sign")
	for _, sums := range tile {
		for v, sum := range sums {
			build.VFMADD213PD(s.at(row, v), sign, sum)
			build.VMOVUPD(sum, s.at(row, v))
		}
		build.ADDQ(stride, row)
	}
}

func (s isa) forwardSolve() {
	s.text("forwardSolve", "func(b []float64, stride, width int, triangle *[64]float64)")
	b, stride, triangle := pointer("b"), strideBytes("stride"), integer("triangle")
	while(integer("width"), s.lanes, func() {
		row := copyOf(b)
		var solved [band]reg.VecVirtual
		for r := range solved {
			solved[r] = s.load(s.at(row, 0))
			for k := range r {
				build.VFNMADD231PD(solved[k], s.broadcast(operand.Mem{Base: triangle, Disp: 8 * (band*k + r)}), solved[r])
			}
			build.VMULPD(s.broadcast(operand.Mem{Base: triangle, Disp: 8 * (band*r + r)}), solved[r], solved[r])
			build.VMOVUPD(solved[r], s.at(row, 0))
			build.ADDQ(stride, row)
		}
		advance(8*s.lanes, b)
	})
	finish()
}
