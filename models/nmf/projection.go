package nmf

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// exact is an error that counts as none, beside candidates of norm 1.
const exact = 1e-9

// project is the successive projection algorithm: it picks the longest candidate, projects the others
// off it, and repeats up to limit times. It also returns the longest that is left after each pick.
func (c *candidates) project(ctx context.Context, limit int) (picks []int, left []float64) {
	squares := make([]float64, c.n)
	for i := range squares {
		_, value := c.Row(i)
		squares[i] = kernel.Dot(value, value)
	}
	var directions [][]float64
	for first := slices.Max(squares); len(picks) < limit && slices.Max(squares) > 1e-14*first && (picks == nil || ctx.Err() == nil); {
		// Of candidates that differ only by rounding, the first is taken.
		longest := slices.Max(squares)
		pick := slices.IndexFunc(squares, func(v float64) bool { return v >= longest*(1-1e-12) })
		direction := c.dense(pick)
		orthonormalise(direction, directions)
		c.team.For(c.n, 1+c.NonZeros()/c.n, func(from, to int) {
			for i := from; i < to; i++ {
				along := c.dot(i, direction)
				squares[i] -= along * along
			}
		})
		squares[pick] = 0
		picks, directions, left = append(picks, pick), append(directions, direction), append(left, math.Sqrt(slices.Max(squares)))
	}
	return picks, left
}

// orthonormalise makes v a unit vector at right angles to the basis, or zero if it lies in its span.
func orthonormalise(v []float64, basis [][]float64) {
	before := floats.Norm(v, 2)
	for range 2 {
		for _, b := range basis {
			kernel.Axpy(v, -kernel.Dot(v, b), b)
		}
	}
	if norm := floats.Norm(v, 2); norm > 1e-13*before {
		floats.Scale(1/norm, v)
	} else {
		clear(v)
	}
}

// mostGuessed is the largest rank that is found without being given.
const mostGuessed = 64

// estimateNoise takes the picks of successive projection up to the one after which what is left falls
// most steeply, and returns them with the largest error that they leave.
func (c *candidates) estimateNoise(ctx context.Context) (picks []int, noise float64) {
	picks, left := c.project(ctx, mostGuessed)
	all := c.spread(c.n)
	if few, _ := c.explain(c.spread(200), picks); slices.Max(few) <= exact && len(picks) < c.n {
		if errors, _ := c.explain(all, picks); slices.Max(errors) <= exact {
			return picks, 0
		}
	}
	// Near full rank what is left falls steeply for any data.
	rank, steepest := min(2, len(picks)), 0.0
	for r := 2; r <= min(len(picks), 3*min(c.n, c.d)/4); r++ {
		if fall := left[r-2] / left[r-1]; fall > steepest {
			rank, steepest = r, fall
		}
	}
	errors, _ := c.explain(all, picks[:rank])
	// At a noise of 1 no anchor is needed, so data with no such structure must stop short of it.
	return picks[:rank], min(slices.Max(errors), 0.5)
}

// projectTo picks by successive projection until every error is within the noise, or limit is reached.
func (c *candidates) projectTo(ctx context.Context, noise float64, limit int, rows []int) []int {
	picks, _ := c.project(ctx, limit)
	enough, _ := slices.BinarySearchFunc(c.spread(c.n)[:len(picks)-1], noise, func(row int, noise float64) int {
		if errors, _ := c.explain(rows, picks[:row+1]); slices.Max(errors) > max(noise, exact) {
			return -1
		}
		return 1
	})
	return picks[:enough+1]
}
