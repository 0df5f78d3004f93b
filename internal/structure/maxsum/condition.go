package maxsum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Conditioned is a program restated so that float64 and the engines' thresholds suit it. Columns that lie far
// from zero are centred where an intercept can make up for it, and margins are of size one. Both changes are exact,
// so it has the same optimum, and its bounds hold for the original.
type Conditioned struct {
	*Program
	// The original's weights are unit times these, with offset added to the intercept.
	unit, offset float64
}

// Condition returns nil for a program that needs nothing.
func (b *Program) Condition() (*Conditioned, error) {
	c := &Conditioned{Program: new(*b), unit: 1}
	if b.Intercept && b.Shift == nil && b.Penalty[b.Features()-1] == 0 {
		if err := c.centreColumns(); err != nil {
			return nil, err
		}
		if b.Kinked() && !slices.Contains(b.Label, 0) {
			c.centreMargins()
		}
	}
	if b.Kinked() {
		c.scaleMargins()
	}
	if c.X == b.X && c.unit == 1 && c.offset == 0 {
		return nil, nil
	}
	if c.Shift == nil {
		c.Shift = make([]float64, b.Features())
	}
	return c, nil
}

// exactCentre returns a number within a range whose difference from any other there is exact, or zero.
// By Sterbenz's lemma that holds within a factor of two.
func exactCentre(least, most float64) float64 {
	if least > 0 && most <= 2*least || most < 0 && least >= 2*most {
		return least + (most-least)/2
	}
	return 0
}

func (c *Conditioned) centreColumns() error {
	// Only a column that is in every row can lie far from zero, so the first row names the candidates.
	first, values := c.X.Row(0)
	candidates := slices.Clone(first[:len(first)-1])
	least, most := make([]float64, c.Features()), make([]float64, c.Features())
	for p, j := range candidates {
		least[j], most[j] = values[p], values[p]
	}
	for i := 1; i < len(c.Label) && len(candidates) > 0; i++ {
		candidates = slices.DeleteFunc(candidates, func(j int32) bool {
			v := c.X.At(i, int(j))
			least[j], most[j] = min(least[j], v), max(most[j], v)
			return exactCentre(least[j], most[j]) == 0
		})
	}
	// Nearer columns cost the Newton system under two digits, which is not worth a copy.
	candidates = slices.DeleteFunc(candidates, func(j int32) bool { return 10*(most[j]-least[j]) > math.Abs(most[j]) })
	if len(candidates) == 0 {
		return nil
	}
	c.Shift = make([]float64, c.Features())
	for _, j := range candidates {
		c.Shift[j] = exactCentre(least[j], most[j])
	}
	start, index, value := c.X.Raw()
	value = slices.Clone(value)
	for p, j := range index {
		value[p] -= c.Shift[j]
	}
	x, err := sparse.New(c.Features(), start, index, value)
	c.Operator = &Operator{X: x, Label: c.Label, Classes: c.Classes, Intercept: true}
	return err
}

func (c *Conditioned) centreMargins() {
	if c.offset = exactCentre(slices.Min(c.Margin), slices.Max(c.Margin)); c.offset != 0 {
		c.Margin = slices.Clone(c.Margin)
		floats.AddConst(-c.offset, c.Margin)
	}
}

// scaleMargins divides the margins by a power of two near their mean size, and multiplies the prices by it.
func (c *Conditioned) scaleMargins() {
	size := 0.0
	for i, margin := range c.Margin {
		size += c.Cost[i] * math.Abs(margin)
	}
	if size /= floats.Sum(c.Cost); !(size > 1e-100 && size < 1e100) || size >= 0.25 && size <= 2 {
		return
	}
	_, exponent := math.Frexp(size)
	c.unit = math.Ldexp(1, exponent)
	times := func(factor float64, values []float64) []float64 {
		return floats.ScaleTo(make([]float64, len(values)), factor, values)
	}
	c.Margin, c.Cost, c.Slope, c.Penalty = times(1/c.unit, c.Margin), times(c.unit, c.Cost), times(c.unit, c.Slope), times(c.unit, c.Penalty)
}

// Restore turns a point into one of the original, in place.
func (c *Conditioned) Restore(x, y []float64) {
	floats.Scale(c.unit, x)
	floats.Scale(1/c.unit, y)
	c.moveIntercepts(x, 1)
}

// Start returns a point of the original as one of this program.
func (c *Conditioned) Start(given *lp.Solution) *lp.Solution {
	if given == nil {
		return nil
	}
	start := &lp.Solution{Summary: given.Summary, X: slices.Clone(given.X), Y: slices.Clone(given.Y)}
	c.moveIntercepts(start.X, -1)
	floats.Scale(1/c.unit, start.X)
	floats.Scale(c.unit, start.Y)
	return start
}

func (c *Conditioned) moveIntercepts(x []float64, sign float64) {
	for lane := 0; lane < c.Width() && c.Intercept; lane++ {
		last := (c.Features()-1)*c.Width() + lane
		sum := dd.Sum(x[last], sign*c.offset)
		for j, shift := range c.Shift {
			sum = sum.Add(dd.Product(-sign*shift, x[j*c.Width()+lane]))
		}
		x[last] = sum.Hi
	}
}
