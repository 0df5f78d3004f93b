package bp

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
)

// Transform is a real orthonormal transform of length N. Its rows and columns count from 0.
type Transform int

const (
	// Hadamard is the Walsh–Hadamard transform in Sylvester's order, over √N. N is a power of two.
	Hadamard Transform = iota
	// DCT is the discrete cosine transform of type II: row k is cos(πk(2j + 1)/2N), scaled to length one.
	DCT
	// Fourier has the constant as row 0, and then cos(2πkj/N) as row 2k − 1 and −sin(2πkj/N) as row
	// 2k, each scaled to length one.
	Fourier
	// Identity measures entries of the signal itself.
	Identity
	// FFT is the unitary Fourier transform, whose entries Sensing.Spectrum takes as complex numbers.
	FFT
)

// maxLength is the longest signal. A solve takes some twenty vectors of it.
const maxLength, bytesPerEntry = 1 << 27, 160

// Rows returns the listed rows of the transform, as an operator that takes O(N log N) time and
// stores no entries. The rows must be distinct.
func (t Transform) Rows(length int, rows []int) (lp.Operator, error) {
	return Sensing{Transform: t, Width: length}.Rows(rows)
}

func (t Transform) line(length int, team *parallel.Team) transform.Plan {
	switch t {
	case DCT:
		return transform.NewCosine(length, team)
	case Fourier:
		return transform.NewFourier(length, team)
	default:
		return transform.Hadamard{Length: length, Team: team}
	}
}

func (t Transform) check(length int) error {
	switch {
	case t < Hadamard || t > FFT:
		return errors.New("unknown transform; use this package's constants")
	case length < 1 || length > maxLength:
		return fmt.Errorf("the length is %d; it must be from 1 to %d", length, maxLength)
	case t == Hadamard && length&(length-1) != 0:
		return fmt.Errorf("the Hadamard transform needs a length that is a power of two, and %d is none; the next is %d, or use dct or fourier", length, 1<<bits.Len(uint(length)))
	}
	return memory.Check(bytesPerEntry*float64(length), "a signal of this length", "recover it in pieces")
}
