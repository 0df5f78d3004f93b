package nmf

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Match pairs each material with one of some known spectra, which has a row each, so that the angles between them add up to
// the least. It returns each material's row, or −1 where there are too few, and its angle in degrees.
func (s *Scene) Match(known mat.Matrix) (rows []int, degrees []float64, err error) {
	count, bands := known.Dims()
	if _, own := s.Spectra.Dims(); bands != own {
		return nil, nil, fmt.Errorf("the known spectra have %d bands, and the scene %d; give a spectrum a row, with the same bands", bands, own)
	}
	r := len(s.Anchors)
	// Columns beyond the count stand for no partner, at no cost.
	angles := mat.NewDense(r, max(r, count), nil)
	for k := range count {
		spectrum := mat.Row(nil, k, known)
		for a := range r {
			own := s.Spectra.RawRowView(a)
			cosine := floats.Dot(own, spectrum) / max(floats.Norm(own, 2)*floats.Norm(spectrum, 2), 1e-300)
			if math.IsNaN(cosine) {
				return nil, nil, fmt.Errorf("known spectrum %d overflows or is no number; scale it down", k+1)
			}
			angles.Set(a, k, math.Acos(max(-1, min(1, cosine)))*180/math.Pi)
		}
	}
	for a, k := range assign(angles) {
		if degrees = append(degrees, angles.At(a, k)); k >= count {
			k, degrees[a] = -1, math.NaN()
		}
		rows = append(rows, k)
	}
	return rows, degrees, nil
}

// assign gives each row a column of its own, at the least total cost, by the Hungarian method with shortest augmenting
// paths. The costs are finite, and have no more rows than columns.
func assign(costs *mat.Dense) []int {
	rows, cols := costs.Dims()
	// Each path starts from a spare last column, which holds the row that is being added.
	owner, previous := slices.Repeat([]int{-1}, cols+1), make([]int, cols)
	rowDuals, columnDuals := make([]float64, rows), make([]float64, cols+1)
	for row := range rows {
		slack, reached := slices.Repeat([]float64{math.Inf(1)}, cols+1), make([]bool, cols+1)
		end := cols
		for owner[end] = row; owner[end] >= 0; {
			reached[end] = true
			nearest := cols
			for k, cost := range costs.RawRowView(owner[end]) {
				if reached[k] {
					continue
				}
				if reduced := cost - rowDuals[owner[end]] - columnDuals[k]; reduced < slack[k] {
					slack[k], previous[k] = reduced, end
				}
				if slack[k] < slack[nearest] {
					nearest = k
				}
			}
			step := slack[nearest]
			for k := range reached {
				if reached[k] {
					rowDuals[owner[k]] += step
					columnDuals[k] -= step
				} else {
					slack[k] -= step
				}
			}
			end = nearest
		}
		for ; end != cols; end = previous[end] {
			owner[end] = owner[previous[end]]
		}
	}
	columns := make([]int, rows)
	for k, row := range owner[:cols] {
		if row >= 0 {
			columns[row] = k
		}
	}
	return columns
}
