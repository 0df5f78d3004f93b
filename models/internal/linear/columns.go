package linear

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

// LargestMagnitudes returns that of each column, and one for a column of zeros. Rows of weight 0 do not count.
func LargestMagnitudes(x mat.Matrix, weights []float64) []float64 {
	rows, cols := x.Dims()
	largest, row := make([]float64, cols), operator.RowReader(x)
	for i := range rows {
		if weightless(weights, i) {
			continue
		}
		index, value := row(i)
		for p, j := range index {
			if size := math.Abs(value[p]); size > largest[j] {
				largest[j] = size
			}
		}
	}
	for j := range largest {
		largest[j] = cmp.Or(largest[j], 1)
	}
	return largest
}

// Deviations returns the weighted standard deviation of each column, and one for a column that is constant.
func Deviations(x mat.Matrix, weights []float64) []float64 {
	rows, cols := x.Dims()
	means, squares, stored := make([]float64, cols), make([]float64, cols), make([]float64, cols)
	largest, row, total := LargestMagnitudes(x, weights), operator.RowReader(x), 0.0
	for i := range rows {
		weight := 1.0
		if i < len(weights) {
			weight = weights[i]
		}
		// Welford's update, in units that cannot overflow.
		index, value := row(i)
		for p := 0; p < len(index) && weight > 0; p++ {
			j := index[p]
			miss := value[p]/largest[j] - means[j]
			stored[j] += weight
			means[j] += miss * weight / stored[j]
			squares[j] += miss * miss * weight * (1 - weight/stored[j])
		}
		total += weight
	}
	for j, mean := range means {
		const rounding = 1e-14
		if deviation := math.Sqrt((squares[j] + mean*mean*stored[j]*(1-stored[j]/total)) / total); deviation > rounding {
			largest[j] *= deviation
		} else {
			largest[j] = 1
		}
	}
	return largest
}

// weightless allows for nil, and for a list that is too short, which the formulation reports.
func weightless(weights []float64, row int) bool { return row < len(weights) && weights[row] == 0 }

// spreadRows are enough to rank features by.
const spreadRows = 20_000

// MeasureSpreads sets the spread of each feature from the training data, or from rows spaced evenly through it.
// Rows of weight 0 do not count.
func (p *Predictor) MeasureSpreads(data *datasets.Dataset, weights []float64) {
	rows, cols := data.Matrix().Dims()
	place, columns := slices.Repeat([]int32{-1}, cols), make([]int, len(p.Features))
	for at, f := range p.Features {
		columns[at], _ = slices.BinarySearch(data.Features, f.Index)
		place[columns[at]] = int32(at)
	}
	// Sums about a value of the column keep their digits.
	type moments struct{ origin, sum, squares, count float64 }
	all, row, taken := make([]moments, len(columns)), operator.RowReader(data.Matrix()), 0.0
	add := func(m *moments, v float64) {
		if m.count == 0 {
			m.origin = v
		}
		v -= m.origin
		m.sum, m.squares, m.count = m.sum+v, m.squares+v*v, m.count+1
	}
	for i := 0; i < rows; i += 1 + rows/spreadRows {
		for i < rows && weightless(weights, i) {
			i++
		}
		if i == rows {
			break
		}
		taken++
		index, value := row(i)
		for at := 0; at < len(columns) && len(index) == cols; at++ {
			add(&all[at], value[columns[at]])
		}
		for e := 0; e < len(index) && len(index) < cols; e++ {
			if at := place[index[e]]; at >= 0 {
				add(&all[at], value[e])
			}
		}
	}
	for at, m := range all {
		zeros := taken - m.count
		mean := (m.sum - zeros*m.origin) / taken
		if spread := math.Sqrt((m.squares+zeros*m.origin*m.origin)/taken - mean*mean); spread < math.MaxFloat64/2 {
			p.Features[at].Spread, _ = strconv.ParseFloat(strconv.FormatFloat(spread, 'g', 3, 64), 64)
		}
	}
}
