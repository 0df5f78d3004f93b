package nmf

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/rowwise"
	"github.com/sparselp/sparselp/internal/linalg/boxfit"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/sparse"
)

// oriented checks the data, and returns it with a row for each candidate.
func oriented(data *datasets.Dataset, from Source) (*datasets.Dataset, error) {
	if err := linear.Check(data); err != nil {
		return nil, err
	}
	rows, _ := data.X.Dims()
	for i := range rows {
		index, value := data.X.Row(i)
		if p := slices.IndexFunc(value, func(v float64) bool { return v < 0 }); p >= 0 {
			return nil, fmt.Errorf("row %d, column %d is %v, but NMF needs data that is not negative; if such entries are noise, set them to zero with nmf.Clip, or else shift the data", data.Input.FileRow(i)+1, data.Features[index[p]], value[p])
		}
	}
	if from == Samples {
		return data, nil
	}
	x, err := data.Spanned(0)
	if err != nil {
		return nil, err
	}
	turned, err := datasets.New(x.Transpose(), nil)
	if err != nil {
		return nil, err
	}
	turned.RowNames, turned.FeatureNames = data.FeatureNames, data.RowNames
	return turned, nil
}

// Clip returns the data with zero for each negative entry, and how many there were.
func Clip(data *datasets.Dataset) (clipped *datasets.Dataset, count int, err error) {
	if err := linear.Check(data); err != nil {
		return nil, 0, err
	}
	rows, cols := data.X.Dims()
	var kept rowwise.Builder
	for i := range rows {
		index, value := data.X.Row(i)
		for p, j := range index {
			if kept.Add(int(j), max(value[p], 0)); value[p] < 0 {
				count++
			}
		}
		kept.EndRow()
	}
	clipped = new(*data)
	clipped.X, err = kept.Matrix(cols)
	return clipped, count, err
}

func rowName(data *datasets.Dataset, i int) string {
	if data.RowNames != nil {
		return data.RowNames[i]
	}
	return strconv.Itoa(i + 1)
}

// candidates is a matrix whose rows have unit ℓ₁ norm, or are zero.
type candidates struct {
	*sparse.Matrix
	n, d int
	team *parallel.Team
}

func newCandidates(x *sparse.Matrix, team *parallel.Team) (*candidates, error) {
	n, d := x.Dims()
	start, index, value := x.Raw()
	value = slices.Clone(value)
	empty := true
	for i := range n {
		row := value[start[i]:start[i+1]]
		sum := floats.Sum(row)
		if sum > 1e150 || sum > 0 && sum < 1e-150 {
			return nil, fmt.Errorf("candidate %d adds up to %g, which is beyond the range 1e-150 to 1e150; rescale the data", i+1, sum)
		}
		for p := 0; p < len(row) && sum > 0; p++ {
			row[p], empty = row[p]/sum, false
		}
	}
	if empty {
		return nil, errors.New("every entry is zero, so there is no anchor; check the file")
	}
	scaled, err := sparse.New(d, start, index, value)
	return &candidates{scaled, n, d, team}, err
}

func (c *candidates) dense(i int) []float64 {
	row := make([]float64, c.d)
	c.addRow(row, 1, i)
	return row
}

func (c *candidates) addRow(dst []float64, scale float64, i int) {
	index, value := c.Row(i)
	kernel.SparseAxpy(dst, scale, index, value)
}

func (c *candidates) dot(i int, x []float64) float64 {
	index, value := c.Row(i)
	return kernel.SparseDot(index, value, x)
}

// distance returns the ℓ₁ distance of candidate i from a point of norm 1.
func (c *candidates) distance(i int, point []float64) float64 {
	norm := 1.0
	index, value := c.Row(i)
	for p, f := range index {
		norm += math.Abs(value[p]-point[f]) - math.Abs(point[f])
	}
	return max(norm, 0)
}

// explain fits each listed row by non-negative least squares on the anchors. It returns the ℓ₁ errors,
// and the weights, a row after the other.
func (c *candidates) explain(rows, anchors []int) (errors, weights []float64) {
	r := len(anchors)
	vectors, norms, gram := make([][]float64, r), make([]float64, r), make([]float64, r*r)
	for a, i := range anchors {
		vectors[a] = c.dense(i)
		norms[a] = floats.Sum(vectors[a])
		for b, j := range anchors {
			gram[a*r+b] = c.dot(j, vectors[a])
		}
	}
	errors, weights = make([]float64, len(rows)), make([]float64, len(rows)*r)
	c.team.For(len(rows), (r+1)*(r+c.d), func(from, to int) {
		fitter, correlations, fit := nonNegative(gram, r), make([]float64, r), make([]float64, c.d)
		for place := from; place < to; place++ {
			for a, vector := range vectors {
				correlations[a] = c.dot(rows[place], vector)
			}
			own := weights[place*r:][:r]
			fitter.Solve(own, correlations)
			if index, _ := c.Row(rows[place]); sparseRow*len(index) < c.d {
				errors[place] = c.sparseError(rows[place], own, vectors, norms)
				continue
			}
			clear(fit)
			for a, vector := range vectors {
				kernel.Axpy(fit, own[a], vector)
			}
			c.addRow(fit, -1, rows[place])
			errors[place] = floats.Norm(fit, 1)
		}
	})
	return errors, weights
}

// sparseRow is how many features to each entry make a pass over a row's entries cheaper than one over all. It is a round value.
const sparseRow = 16

// sparseError returns the ℓ₁ error of a fit to candidate i from its entries alone. Nothing is negative, so the fit's norm
// is that of the vectors, weighted.
func (c *candidates) sparseError(i int, weights []float64, vectors [][]float64, norms []float64) float64 {
	norm := kernel.Dot(weights, norms)
	index, value := c.Row(i)
	for p, f := range index {
		fit := 0.0
		for a, vector := range vectors {
			fit += weights[a] * vector[f]
		}
		norm += math.Abs(value[p]-fit) - fit
	}
	return max(norm, 0)
}

func nonNegative(gram []float64, order int) *boxfit.Fitter {
	return boxfit.New(gram, slices.Repeat([]float64{math.Inf(1)}, order))
}

// spread returns at most limit rows, evenly spaced.
func (c *candidates) spread(limit int) []int {
	rows := make([]int, min(limit, c.n))
	for p := range rows {
		rows[p] = p * c.n / len(rows)
	}
	return rows
}
