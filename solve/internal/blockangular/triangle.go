package blockangular

import (
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

const lanes = kernel.Lanes

// eliminate replaces the rows [K C] by [U U⁻ᵀC], where K = UᵀU has the given order and U is kept with
// its diagonal inverted. The band of lanes rows from row p is zero from column end(p) on. A pivot that
// is lost to cancellation fixes its variable.
func eliminate(rows []float64, stride, order int, end func(p int) int) {
	var tile factor.Tile
	var before [lanes]float64
	for p := 0; p < order; p += lanes {
		band := rows[p*stride+p:]
		for r := range lanes {
			before[r] = band[r*stride+r]
		}
		kernel.RankUpdate(band, stride, rows[p:], rows[p:], stride, p, end(p)-p, -1)
		tile.Factor(band, stride, before[:])
		for r := range lanes {
			*(*[lanes]float64)(band[r*stride:]) = [lanes]float64(tile[r*lanes:])
		}
		tile.ForwardSolve(band[lanes:], stride, end(p)-p-lanes)
	}
}

// substitute replaces b by K⁻¹b, from the triangle that eliminate left.
func substitute(triangle []float64, stride int, b []float64) {
	for i := range b {
		b[i] *= triangle[i*stride+i]
		kernel.Axpy(b[i+1:], -b[i], triangle[i*stride+i+1:])
	}
	for i := len(b) - 1; i >= 0; i-- {
		b[i] = (b[i] - kernel.Dot(b[i+1:], triangle[i*stride+i+1:])) * triangle[i*stride+i]
	}
}
