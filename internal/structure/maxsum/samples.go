package maxsum

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
)

// Samples is a [Program] on data as the caller holds it, with nothing copied.
type Samples struct {
	X mat.Matrix
	// Label is nil for all ones.
	Label   []int
	Classes int
	// Intercept adds a column of ones, whose penalty is the last.
	Intercept bool
	Penalty   []float64
	// Cost is nil for all ones. A sample of cost zero takes no part.
	Cost []float64
	// Margin, if set, makes the program kinked. Each slope is then minus Below times its cost.
	Margin []float64
	Below  float64
}

var errNoSamples = errors.New("every sample has weight 0; give some a positive weight")

// Len returns the number of samples.
func (s *Samples) Len() int {
	n, _ := s.X.Dims()
	return n
}

// Width returns the number of weights per feature.
func (s *Samples) Width() int { return (&Operator{Classes: s.Classes}).Width() }

// Weights returns the number of weights.
func (s *Samples) Weights() int { return len(s.Penalty) * s.Width() }

// LabelOf returns the label of sample i.
func (s *Samples) LabelOf(i int) int {
	if s.Label == nil {
		return 1
	}
	return s.Label[i]
}

// CostOf returns the cost of sample i.
func (s *Samples) CostOf(i int) float64 {
	if s.Cost == nil {
		return 1
	}
	return s.Cost[i]
}

// MarginOf returns the margin of sample i.
func (s *Samples) MarginOf(i int) float64 {
	if s.Margin == nil {
		return 1
	}
	return s.Margin[i]
}

// Program writes the samples out. Those of cost zero are left out, and equal ones are merged.
func (s *Samples) Program() (*Program, error) {
	x, err := operator.Compressed(s.X)
	if err != nil {
		return nil, err
	}
	rows, cost := s.distinct(x)
	if len(rows) == 0 {
		return nil, errNoSamples
	}
	if x, err = copySamples(x, rows, s.Intercept); err != nil {
		return nil, err
	}
	p := s.Empty(len(rows))
	p.X = x
	for at, i := range rows {
		s.Append(p, s.LabelOf(int(i)), cost[at], s.MarginOf(int(i)))
	}
	return p, nil
}

// Empty returns the program with no matrix, and with room for so many blocks.
func (s *Samples) Empty(blocks int) *Program {
	p := &Program{Operator: &Operator{Label: make([]int32, 0, blocks), Classes: s.Classes, Intercept: s.Intercept}, Penalty: s.Penalty, Cost: make([]float64, 0, blocks)}
	if s.Margin != nil {
		p.Margin, p.Slope = make([]float64, 0, blocks), make([]float64, 0, blocks)
	}
	return p
}

// Append adds all of a block but its row to a program of these samples.
func (s *Samples) Append(p *Program, label int, cost, margin float64) {
	p.Label, p.Cost = append(p.Label, int32(label)), append(p.Cost, cost)
	if s.Margin != nil {
		p.Margin, p.Slope = append(p.Margin, margin), append(p.Slope, -s.Below*cost)
	}
}

// Samples returns the blocks as samples, or nil if their slopes are not all one share of their costs.
func (b *Program) Samples() *Samples {
	s := &Samples{X: b.X, Classes: b.Classes, Intercept: b.Intercept, Penalty: b.Penalty, Cost: b.Cost, Margin: b.Margin, Below: -b.SlopeOf(0) / b.Cost[0]}
	for i, label := range b.Label {
		if s.Label = append(s.Label, int(label)); math.Abs(b.SlopeOf(i)/b.Cost[i]+s.Below) > roundingAllowance {
			return nil
		}
	}
	return s
}

// SampleSize is how many of n samples fix so many weights well enough that about as many again are near their
// kinks. The power is Portnoy and Koenker's, and the factor the best of 0.3, 0.5 and 1 on generated data.
func SampleSize(n, weights int) int {
	const least = 1000
	return max(least, int(math.Pow(float64(n)*float64(weights), 2.0/3)/2))
}

// tallness is the ratio of all samples to that size from which two solves of a part, and the passes, beat one of all.
// A class that the sample cannot place makes it rareTallness, since the parts are then twice as large and twice as many.
const tallness, rareTallness = 4, 12

// Tall reports whether the program is best solved on samples of its blocks.
func (s *Samples) Tall() bool {
	ratio := s.Len() / SampleSize(s.Len(), s.Weights())
	if ratio < tallness || ratio >= rareTallness || s.Classes == 2 {
		return ratio >= tallness
	}
	sizes := make([]int, s.Classes)
	for _, label := range s.Label {
		sizes[label]++
	}
	return slices.Min(sizes) >= ratio*len(s.Penalty)
}

// copiedBytes is about what an entry of the data takes in a solve of all samples, with the engines' copies.
const copiedBytes = 40

// Problem states the samples for any solver. If they are tall, or too many to copy, its variables are the
// weights alone and the samples are its recourse.
func (s *Samples) Problem() (*lp.Problem, error) {
	if !s.Tall() && (s.Len() < s.Weights() || memory.Check(copiedBytes*float64(operator.Entries(s.X)), "", "") == nil) {
		program, err := s.Program()
		if err != nil {
			return nil, err
		}
		return program.Problem(), nil
	}
	if s.Cost != nil && slices.Max(s.Cost) == 0 {
		return nil, errNoSamples
	}
	p := &lp.Problem{L1: make([]float64, s.Weights())}
	for c := range p.L1 {
		p.L1[c] = s.Penalty[c/s.Width()]
	}
	var err error
	p.A, err = new(operator.Builder).Matrix(len(p.L1))
	p.Recourse = staged{s, seal.Of(p)}
	return p, err
}

// staged is the samples as the second stage of their weights.
type staged struct {
	samples *Samples
	seal.Seal
}

// Extensive implements lp.Recourse.
func (s staged) Extensive() (whole *lp.Problem, places []int, err error) {
	program, err := s.samples.Program()
	if err != nil {
		return nil, nil, err
	}
	for c := range program.Weights() {
		places = append(places, c)
	}
	return program.Problem(), places, nil
}

// Staged returns the samples of which a problem is the first stage, or nil.
func Staged(p *lp.Problem) *Samples {
	declared, _ := p.Recourse.(staged)
	return declared.samples
}
