package maxcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// ordinaryRange is how far, either way, a feature's entries may lie from the typical ones and still be
// taken as they are. Counts of words and pixels stay inside it.
const ordinaryRange = 100

// outlyingUnits returns, for each feature, one or else the factor by which its entries are out of the
// ordinary. The scales allow for how frequent a feature is, and would leave most of such a factor in.
func outlyingUnits(p *maxsum.Program, squares []float64) []float64 {
	units := make([]float64, len(squares))
	_, index, _ := p.X.Raw()
	for _, j := range index {
		units[j]++
	}
	logs, used := 0.0, 0.0
	for j, count := range units {
		if squares[j] > 0 {
			units[j] = math.Sqrt(squares[j] / count)
			_, exponent := math.Frexp(units[j])
			logs, used = logs+float64(exponent), used+1
		}
	}
	typical := math.Exp2(logs / max(used, 1))
	for j, size := range units {
		units[j] = 1
		if squares[j] > 0 && (size > ordinaryRange*typical || size < typical/ordinaryRange) {
			units[j] = size / typical
		}
	}
	return units
}
