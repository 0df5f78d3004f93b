package formulate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// SeparableNMF is one of two programs over the n × n matrices X with 0 ≤ Xᵢⱼ ≤ Xᵢᵢ ≤ 1:
//
//	minimise Σᵢ pᵢ·Xᵢᵢ        subject to ‖Mⱼ − Σᵢ Xᵢⱼ·Mᵢ‖₁ ≤ Noise for every j,  if Rank is zero, or
//	minimise maxⱼ‖Mⱼ − Σᵢ Xᵢⱼ·Mᵢ‖₁  subject to trace X = Rank,
//
// where pᵢ = 1 + 0.01·frac(0.6180339887498949·i).
type SeparableNMF struct {
	// M has a row Mⱼ for each candidate. The accuracy suits rows of ℓ₁ norm about one.
	M     *sparse.Matrix
	Noise float64
	Rank  int
	// Guess lists likely anchors, from 0. A good guess saves rounds, and any gives the same optimum.
	Guess []int
}

// Problem returns the first stage of the program: the diagonal of X and then, with a rank, the
// largest error. The rest of X, and every row, is its Recourse.
func (s SeparableNMF) Problem() (*lp.Problem, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	n, d := s.M.Dims()
	program := &hottopixx.Program{M: s.M, Noise: s.Noise, Rank: s.Rank, Guess: s.Guess}
	p := &lp.Problem{Cost: make([]float64, n), Upper: slices.Repeat([]float64{1}, n)}
	for i := range p.Cost {
		p.Cost[i] = program.Cost(i)
	}
	if s.Rank > 0 {
		p.Cost, p.Upper = append(p.Cost, 1), append(p.Upper, math.Inf(1))
	}
	p.Lower = make([]float64, len(p.Cost))
	var err error
	p.A, err = new(operator.Builder).Matrix(len(p.Cost))
	p.Recourse = nmfLayout{Program: program, Seal: seal.Of(p), n: n, d: d}
	return p, err
}

func (s SeparableNMF) validate() error {
	if s.M == nil || s.M.NonZeros() == 0 {
		return errors.New("there are no candidates; set M to a matrix that is not zero")
	}
	n, _ := s.M.Dims()
	switch {
	case s.Noise != 0 && !positive(s.Noise):
		return fmt.Errorf("the noise is %v; it must be finite and not negative", s.Noise)
	case s.Rank < 0 || s.Rank > n:
		return fmt.Errorf("the rank is %d; it must be from 0 to the number of candidates, %d", s.Rank, n)
	case s.Rank > 0 && s.Noise > 0:
		return errors.New("both Noise and Rank are set, and each names a program; set one")
	case slices.ContainsFunc(s.Guess, func(i int) bool { return i < 0 || i >= n }):
		return fmt.Errorf("the guess must list candidates from 0 to %d", n-1)
	}
	return nil
}
