package bp

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Basis is an orthonormal Ψ in which a signal Ψ·x has few large coefficients x.
type Basis int

const (
	// NoBasis takes the signal itself to be sparse.
	NoBasis Basis = iota
	// CosineBasis is that of the transform DCT.
	CosineBasis
	// HaarBasis is the periodic wavelet of 2 taps. The coarsest coefficients come first.
	HaarBasis
	// Daubechies4Basis is the same with 8 taps.
	Daubechies4Basis
	// TotalVariation is no basis: the variables are the signal itself, and the objective is the ℓ₁ norm of the differences of
	// its neighbours along each axis.
	TotalVariation
	// ShiftedCosines does the same with the DCT, less the mean, of every 8 × 8 block. Blocks wrap round the edges.
	ShiftedCosines
)

// Sensing says how a signal is measured, and in which basis it is sparse.
type Sensing struct {
	Transform Transform
	Basis     Basis
	// Width is the length of the signal, unless Height makes it a picture. That is counted row by row, and
	// its transform and basis are two-dimensional.
	Height, Width int
	// Sequency numbers the rows of Hadamard by their changes of sign, as MATLAB's fwht does.
	Sequency bool
	// Complex, for FFT, doubles the signal: its real parts are followed by its imaginary parts.
	Complex bool
	// planeWaves is set for complex measurements of a picture.
	planeWaves bool
}

func (s Sensing) height() int { return max(1, s.Height) }

func (s Sensing) channels() int {
	if s.Complex {
		return 2
	}
	return 1
}

func (s Sensing) size() int { return s.channels() * s.height() * s.Width }

func (s Sensing) check() error {
	switch {
	case s.Basis < NoBasis || s.Basis > ShiftedCosines:
		return errors.New("unknown basis; use this package's constants")
	case s.Height < 0 || s.Height > 1 && s.Width > maxLength/s.Height:
		return fmt.Errorf("the shape is %d × %d; it must have from 1 to %d entries", s.Height, s.Width, maxLength)
	case s.Sequency && s.Transform != Hadamard:
		return errors.New("only the Hadamard transform has a sequency order; leave that out")
	}
	return cmp.Or(s.Transform.check(s.Width), s.Transform.check(s.height()), s.Transform.check(s.height()*s.Width))
}

// Rows returns the listed measurements of Ψ·x, as an operator on x that stores no entries. The rows must be distinct.
func (s Sensing) Rows(rows []int) (lp.Operator, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	if s.Complex && s.Transform != FFT {
		return nil, errors.New("only the FFT measures a complex signal; leave that out")
	}
	length, rows := s.size(), slices.Clone(rows)
	seen := make([]bool, length)
	for i, row := range rows {
		if row < 0 || row >= length {
			return nil, fmt.Errorf("measurement %d is of row %d, but a transform of length %d has the rows 0 to %d; check the length", i+1, row, length, length-1)
		}
		if seen[row] {
			return nil, fmt.Errorf("measurements %d and %d are both of row %d; keep one of them, or their mean", slices.Index(rows, row)+1, i+1, row)
		}
		seen[row] = true
	}
	for i := 0; i < len(rows) && s.Sequency; i++ {
		rows[i] = natural(rows[i]/s.Width, s.height())*s.Width + natural(rows[i]%s.Width, s.Width)
	}
	if s.Basis.analyses() {
		return analysed{transform.NewRows(length, rows, s.measure), s, rows}, nil
	}
	return transform.NewRows(length, rows, func(team *parallel.Team) transform.Plan {
		if s.Basis == NoBasis {
			return s.measure(team)
		}
		return transform.Sensing{Basis: s.basis(team), Measure: s.measure(team)}
	}), nil
}

// natural returns Sylvester's row with so many changes of sign: the reversed bits of its Gray code.
func natural(sequency, length int) int {
	return int(bits.Reverse64(uint64(sequency^sequency>>1)) >> (65 - bits.Len(uint(length))))
}

func (s Sensing) measure(team *parallel.Team) transform.Plan {
	switch {
	case s.Transform == Identity:
		return transform.Identity{}
	case s.Transform == Hadamard:
		// Sylvester's transform of all rows in turn is the two-dimensional one.
		return s.Transform.line(s.height()*s.Width, team)
	case s.Complex:
		return transform.NewComplexPlane(s.height(), s.Width, team)
	case s.planeWaves || s.Transform == FFT:
		return transform.NewPlaneWaves(s.height(), s.Width, team)
	}
	return transform.NewPlane(s.height(), s.Width, team, s.Transform.line)
}

func (s Sensing) basis(team *parallel.Team) transform.Plan {
	if s.Complex {
		s.Complex = false
		return transform.Halves{Plan: s.basis(team)}
	}
	switch s.Basis {
	case CosineBasis:
		return transform.NewPlane(s.height(), s.Width, team, DCT.line)
	case HaarBasis:
		return transform.NewWavelet(s.height(), s.Width, team, transform.Haar)
	case Daubechies4Basis:
		return transform.NewWavelet(s.height(), s.Width, team, transform.Daubechies4)
	}
	return transform.Identity{}
}

// Signal returns Ψ·x.
func (s Sensing) Signal(x []float64) ([]float64, error) {
	if s.Transform = Identity; len(x) != s.size() {
		return nil, fmt.Errorf("there are %d coefficients for a signal of %d entries; give one for each", len(x), s.size())
	}
	if s.Sequency = false; s.check() != nil {
		return nil, s.check()
	}
	plan, signal := s.basis(nil), slices.Clone(x)
	plan.Inverse(signal)
	floats.Scale(plan.Scale(), signal)
	return signal, nil
}

// Through returns the operator of any matrix that measures the signal, for Recover.
func (s Sensing) Through(a *sparse.Matrix) (lp.Operator, error) {
	if _, cols := a.Dims(); s.Basis.analyses() && cols == s.size() {
		s.Transform = Identity
		return analysed{Operator: a, sensing: s}, s.check()
	}
	return s.Times(a)
}

// Times returns A·Ψ for any matrix A that measures the signal, in an orthonormal basis.
func (s Sensing) Times(a *sparse.Matrix) (*sparse.Matrix, error) {
	rows, cols := a.Dims()
	if s.Transform, s.Sequency = Identity, false; cols != s.height()*s.Width {
		return nil, fmt.Errorf("the matrix has %d columns, and the signal %d entries; check its shape", cols, s.height()*s.Width)
	}
	if err := cmp.Or(s.check(), memory.Check(12*float64(rows)*float64(cols), "the matrix times the basis", "measure by a transform")); err != nil {
		return nil, err
	}
	plan, row := s.basis(nil), make([]float64, cols)
	var product operator.Builder
	for i := range rows {
		clear(row)
		index, value := a.Row(i)
		kernel.SparseAxpy(row, plan.Scale(), index, value)
		plan.Forward(row)
		for j, v := range row {
			product.Add(j, v)
		}
		product.EndRow()
	}
	return product.Matrix(cols)
}
