package quantile

import (
	"cmp"
	"math"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/structure"
	"github.com/sparselp/sparselp/sparse"
)

// joint is the data in the weights of all quantiles.
type joint struct {
	layout linear.Layout
	// fits has each quantile's value at each sample, and rises the step from each quantile to the next, sample by sample.
	fits  []*sparse.Matrix
	rises *sparse.Matrix
}

func (t *training) join() (err error) {
	const bytesPerEntry = 200
	x, width := t.data.Matrix(), len(t.Quantiles)
	if err := memory.Check(bytesPerEntry*float64(width)*float64(operator.Entries(x)), "one program for all quantiles", "fit fewer, or let them cross"); err != nil {
		return err
	}
	t.joint = &joint{layout: linear.Layout{Width: width, Apart: true}, fits: make([]*sparse.Matrix, width)}
	if !t.NoIntercept {
		t.joint.layout.Free = width
	}
	t.structure.Summary = cmp.Or(t.structure.Summary, &structure.Summary{})
	t.structure.Summary.NonCrossing = true
	features, row := len(t.data.Features), operator.RowReader(x)
	// add writes a sample's row, times a factor for each quantile from the first on.
	add := func(b *operator.Builder, i, first int, factors ...float64) {
		index, value := row(i)
		for p, j := range index {
			for q, factor := range factors {
				b.Add(int(j)*width+first+q, factor*value[p])
			}
		}
		for q := 0; q < len(factors) && !t.NoIntercept; q++ {
			b.Add(features*width+first+q, factors[q])
		}
		b.EndRow()
	}
	for q := range width {
		var fits operator.Builder
		fits.Reserve(operator.Entries(x) + len(t.data.Y))
		for i := range t.data.Y {
			add(&fits, i, q, 1)
		}
		if t.joint.fits[q], err = fits.Matrix(features*width + t.joint.layout.Free); err != nil {
			return err
		}
	}
	var rises operator.Builder
	rises.Reserve(2 * (width - 1) * (operator.Entries(x) + len(t.data.Y)))
	for at := range len(t.data.Y) * (width - 1) {
		add(&rises, at/(width-1), at%(width-1), -1, 1)
	}
	t.joint.rises, err = rises.Matrix(features*width + t.joint.layout.Free)
	return err
}

// jointTerms returns the losses, and the order at every sample that has some weight.
func (t *training) jointTerms(weights []float64) (terms []formulate.Term) {
	for q, quantile := range t.Quantiles {
		terms = append(terms, formulate.Pinball{X: t.joint.fits[q], Y: t.data.Y, Weights: weights, Quantile: quantile})
	}
	steps := len(t.Quantiles) - 1
	least := make([]float64, len(t.data.Y)*steps)
	for at := range least {
		if at/steps < len(weights) && weights[at/steps] == 0 {
			least[at] = math.Inf(-1)
		}
	}
	return append(terms, formulate.Constraints{A: t.joint.rises, Lower: least})
}
