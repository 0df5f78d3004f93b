package nmf

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/sparse"
)

// reduce returns the candidates' coordinates along their first right singular vectors, which it finds
// by subspace iteration.
func (c *candidates) reduce(ctx context.Context, rank int) (*sparse.Matrix, error) {
	const spare, mostIterations = 6, 200
	c, err := c.withoutEmptyFeatures()
	if err != nil {
		return nil, err
	}
	rank = min(rank, c.d)
	width := min(rank+spare, c.d)
	// The products take all vectors at once, as the columns of padded tables.
	rows, stride := csr.View(c.Matrix), kernel.Pad(width)
	basis, table, images := mat.NewDense(width, c.d, nil), mat.NewDense(c.d, stride, nil), mat.NewDense(c.n, stride, nil)
	// The start is fixed, since the program that is solved must not depend on the seed.
	rng := rand.New(rand.NewPCG(1, 0))
	basis.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, basis)
	var eigen mat.EigenSym
	for iteration, last := 0, 0.0; ; iteration++ {
		var done [][]float64
		for a := range width {
			orthonormalise(basis.RawRowView(a), done)
			done = append(done, basis.RawRowView(a))
		}
		table.Copy(basis.T())
		rows.Mul(c.team, images.RawMatrix().Data, table.RawMatrix().Data, stride)
		gram := make([]float64, stride*stride)
		for p := 0; p < stride; p += kernel.Lanes {
			all := images.RawMatrix().Data
			kernel.RankUpdate(gram[p*stride:], stride, all[p:], all, stride, c.n, stride, 1)
		}
		if !eigen.Factorize(mat.NewSymDense(stride, gram).SliceSym(0, width), true) {
			return nil, errors.New("the singular value decomposition failed; leave the reduction out")
		}
		value := eigen.RawValues()[width-rank]
		if math.Abs(value-last) <= 1e-15*eigen.RawValues()[width-1] || iteration == mostIterations || ctx.Err() != nil {
			break
		}
		last = value
		rows.MulT(c.team, table.RawMatrix().Data, images.RawMatrix().Data, stride)
		basis.Copy(table.T())
	}
	axes := principalAxes(images.Slice(0, c.n, 0, width), &eigen, rank)
	reduced := mat.NewDense(c.n, rank, nil)
	for a, axis := range axes {
		for i := range c.n {
			reduced.Set(i, a, kernel.Dot(axis, images.RawRowView(i)))
		}
	}
	return sparse.From(reduced)
}

// faintestSquare is the share of the largest eigenvalue below which a Gram matrix has lost half the digits of an axis.
const faintestSquare = 1e-8

// principalAxes returns the first right singular vectors of images, given the eigenvectors of its Gram matrix.
func principalAxes(images mat.Matrix, gram *mat.EigenSym, rank int) (axes [][]float64) {
	var vectors mat.Dense
	var svd mat.SVD
	rows, width := images.Dims()
	if squares := gram.RawValues(); squares[width-rank] < faintestSquare*squares[width-1] && rows >= rank && svd.Factorize(images, mat.SVDThinV) {
		svd.VTo(&vectors)
		for a := range rank {
			axes = append(axes, mat.Col(nil, a, &vectors))
		}
		return axes
	}
	gram.VectorsTo(&vectors)
	for a := range rank {
		axes = append(axes, mat.Col(nil, width-1-a, &vectors))
	}
	return axes
}

// withoutEmptyFeatures leaves out the features that no candidate has. They would only lengthen the singular vectors.
func (c *candidates) withoutEmptyFeatures() (*candidates, error) {
	start, index, value := c.Raw()
	// Features keep their order, so each place first says only whether its feature is used.
	places, used := make([]int32, c.d), int32(0)
	for _, f := range index {
		places[f] = 1
	}
	for f, isUsed := range places {
		places[f], used = used, used+isUsed
	}
	if int(used) == c.d {
		return c, nil
	}
	compact := make([]int32, len(index))
	for p, f := range index {
		compact[p] = places[f]
	}
	m, err := sparse.New(int(used), start, compact, value)
	return &candidates{m, c.n, int(used), c.team}, err
}
