package datasets

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Separable describes a near-separable matrix, whose rows are convex mixtures of a few of them.
type Separable struct {
	Rows, Columns, Anchors int
	// Noise is the ℓ₁ norm of what is added to each row of norm 1, before negative entries are cut off.
	Noise float64
	// Copies is how many more rows each anchor has, which differ from it only by noise.
	Copies int
	// Outliers is how many rows have nothing to do with the anchors.
	Outliers int
}

// Generate draws the matrix. For each anchor it lists the rows, from 0, that hold it or a copy.
func (s Separable) Generate(seed uint64) (data *Dataset, anchors [][]int, err error) {
	pure := s.Anchors * (1 + s.Copies)
	if s.Anchors < 1 || s.Columns < 1 || s.Copies < 0 || s.Outliers < 0 || s.Rows < pure+s.Outliers || !(s.Noise >= 0) {
		return nil, nil, errors.New("a separable matrix needs an anchor, a column, rows for all anchors, copies and outliers, and no negative setting")
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	draw := func(n int, norm float64, entry func() float64) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = entry()
		}
		floats.Scale(norm/floats.Norm(v, 1), v)
		return v
	}
	basis := make([][]float64, s.Anchors)
	for a := range basis {
		basis[a] = draw(s.Columns, 1, rng.Float64)
	}
	x, anchors := mat.NewDense(s.Rows, s.Columns, nil), make([][]int, s.Anchors)
	for place, i := range rng.Perm(s.Rows) {
		row := draw(s.Columns, s.Noise, rng.NormFloat64)
		switch a := place % s.Anchors; {
		case place < pure:
			floats.Add(row, basis[a])
			anchors[a] = append(anchors[a], i)
			slices.Sort(anchors[a])
		case place < pure+s.Outliers:
			floats.Add(row, draw(s.Columns, 1, rng.ExpFloat64))
		default:
			for a, share := range draw(s.Anchors, 1, rng.ExpFloat64) {
				floats.AddScaled(row, share, basis[a])
			}
		}
		for j, v := range row {
			x.Set(i, j, math.Max(v, 0))
		}
	}
	data, err = New(x, nil)
	return data, anchors, err
}
