package transform

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Plan applies one transform in place. It has scratch memory, so it serves one goroutine.
type Plan interface {
	Forward(x []float64)
	Inverse(x []float64)
	// Scale returns the factor that makes both orthonormal. It is left to the caller, who
	// usually needs it on a few entries only.
	Scale() float64
}

// Hadamard is the Walsh–Hadamard transform in natural order. Its length is a power of two.
type Hadamard struct {
	Length int
	Team   *parallel.Team
}

// Forward implements Plan.
func (h Hadamard) Forward(x []float64) {
	if h.Team.Streaming(len(x)).Size() == 1 {
		kernel.Hadamard(x)
		return
	}
	part := len(x) / 8
	h.Team.Run(8, func(job, _ int) { kernel.Hadamard(x[job*part:][:part]) })
	h.Team.Run(8, func(job, _ int) { kernel.Butterflies(x[job*part/8:], part, part/8, 8) })
}

// Inverse implements Plan.
func (h Hadamard) Inverse(x []float64) { h.Forward(x) }

// Scale implements Plan.
func (h Hadamard) Scale() float64 { return 1 / math.Sqrt(float64(h.Length)) }

// Identity changes nothing.
type Identity struct{}

// Forward implements Plan.
func (Identity) Forward([]float64) {}

// Inverse implements Plan.
func (Identity) Inverse([]float64) {}

// Scale implements Plan.
func (Identity) Scale() float64 { return 1 }

// Sensing measures, by one transform, the signal whose coefficients in another are given.
type Sensing struct{ Basis, Measure Plan }

// Forward implements Plan.
func (s Sensing) Forward(x []float64) {
	s.Basis.Inverse(x)
	s.Measure.Forward(x)
}

// Inverse implements Plan.
func (s Sensing) Inverse(x []float64) {
	s.Measure.Inverse(x)
	s.Basis.Forward(x)
}

// Scale implements Plan.
func (s Sensing) Scale() float64 { return s.Basis.Scale() * s.Measure.Scale() }
