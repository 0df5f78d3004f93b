package nmf

import (
	"errors"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/sparse"
)

// withData returns the pixels that have a positive value, and their places among all.
func withData(all *sparse.Matrix) (pixels *sparse.Matrix, places []int32, err error) {
	n, _ := all.Dims()
	for i := range n {
		if _, value := all.Row(i); len(value) > 0 && slices.Max(value) > 0 {
			places = append(places, int32(i))
		}
	}
	switch len(places) {
	case 0:
		return nil, nil, errors.New("no value is above zero, so no pixel holds data; check the file")
	case n:
		return all, places, nil
	}
	pixels, err = operator.Rows(all, places)
	return pixels, places, err
}

// withDeadBandsAtZero clears the bands that have no positive value. A fill value such as −9999 would swamp the error.
func withDeadBandsAtZero(pixels *sparse.Matrix) (*sparse.Matrix, error) {
	_, bands := pixels.Dims()
	start, index, value := pixels.Raw()
	alive := make([]bool, bands)
	for p, band := range index {
		alive[band] = alive[band] || value[p] > 0
	}
	if !slices.Contains(alive, false) {
		return pixels, nil
	}
	value = slices.Clone(value)
	for p, band := range index {
		if !alive[band] {
			value[p] = 0
		}
	}
	return sparse.New(bands, start, index, value)
}

// withBrightness returns the pixels with no negative value, and with the added band.
func withBrightness(pixels *sparse.Matrix) (*datasets.Dataset, error) {
	n, bands := pixels.Dims()
	_, _, values := pixels.Raw()
	total := 0.0
	for _, v := range values {
		total += max(0, v)
	}
	var b operator.Builder
	b.Reserve(len(values) + n)
	for i := range n {
		index, value := pixels.Row(i)
		for p, j := range index {
			b.Add(int(j), max(0, value[p]))
		}
		b.Add(bands, brightness*total/float64(n))
		b.EndRow()
	}
	lifted, err := b.Matrix(bands + 1)
	if err != nil {
		return nil, err
	}
	return datasets.New(lifted, nil)
}
