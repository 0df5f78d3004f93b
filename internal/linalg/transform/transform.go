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

// Synthesis turns the cosine coefficients of a square picture into its pixels, both row by row.
type Synthesis struct {
	line   Plan
	column []float64
}

// NewSynthesis returns the inverse two-dimensional cosine transform of a picture with the given side.
func NewSynthesis(side int) Plan { return &Synthesis{NewCosine(side, nil), make([]float64, side)} }

// Forward implements Plan.
func (s *Synthesis) Forward(x []float64) { s.bothWays(x, s.line.Inverse) }

// Inverse implements Plan.
func (s *Synthesis) Inverse(x []float64) { s.bothWays(x, s.line.Forward) }

// Scale implements Plan.
func (s *Synthesis) Scale() float64 { return 1 / float64(len(s.column)) }

func (s *Synthesis) bothWays(x []float64, apply func([]float64)) {
	side := len(s.column)
	for i := range side {
		apply(x[i*side:][:side])
	}
	for j := range side {
		for i := range side {
			s.column[i] = x[i*side+j]
		}
		apply(s.column)
		for i, v := range s.column {
			x[i*side+j] = v
		}
	}
}
