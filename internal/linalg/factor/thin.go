package factor

import (
	"context"
	"math"
	"slices"
)

// thinColumns are the first unknowns of a sparse factor, eliminated one at a time as L·D·Lᵀ. A band is all of this kind,
// and so are fixed effects and the levels of maxima. Every product's place is listed beforehand, so no loop searches.
type thinColumns struct {
	// Column j has its diagonal at first[j], and then its entries. Those up to beyond[j] are in other thin columns.
	first, beyond []int32
	index         []int32
	value         []float64
	// inverse is that of D.
	inverse []float64
	// products are those of B's entries, and targets the places that each column updates in turn.
	products []product
	targets  []int32
}

type product struct {
	place, row int32
	value      float64
}

func (t *thinColumns) len() int { return len(t.beyond) }

// addColumn appends a column with the given entries, where there will be so many in all.
func (t *thinColumns) addColumn(below []int32, columns int) {
	inside, _ := slices.BinarySearch(below, int32(columns))
	t.index = append(append(t.index, int32(t.len())), below...)
	t.beyond = append(t.beyond, t.first[t.len()]+int32(1+inside))
	t.first = append(t.first, int32(len(t.index)))
}

// places appends where each product of a sparse vector with itself goes, as far as that is in a thin column.
func (t *thinColumns) places(dst, index []int32) []int32 {
	for a, j := range index {
		if int(j) >= t.len() {
			break
		}
		at := t.first[j]
		for _, i := range index[a:] {
			for t.index[at] != i {
				at++
			}
			dst = append(dst, at)
		}
	}
	return dst
}

// addRow lists the products of a row of B, and returns how many of its entries are in thin columns.
func (t *thinColumns) addRow(row int32, index []int32, value []float64) (inside int) {
	t.targets = t.places(t.targets[:0], index)
	for next := t.targets; len(next) > 0; inside++ {
		for b, v := range value[inside:] {
			t.products = append(t.products, product{next[b], row, value[inside] * v})
		}
		next = next[len(value)-inside:]
	}
	return inside
}

// prepare follows the last addRow.
func (t *thinColumns) prepare() {
	t.targets, t.value, t.inverse = t.targets[:0], make([]float64, len(t.index)), make([]float64, t.len())
	for j := range t.len() {
		t.targets = t.places(t.targets, t.index[t.first[j]+1:t.first[j+1]])
	}
}

// factor eliminates the columns. Added is what joins each diagonal entry, and whole that entry before any elimination.
func (t *thinColumns) factor(ctx context.Context, weights, added, whole []float64) error {
	clear(t.value)
	value, targets := t.value, t.targets
	for _, p := range t.products {
		value[p.place] += weights[p.row] * p.value
	}
	for j, beyond := range t.beyond {
		if j%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		from, to := t.first[j], t.first[j+1]
		inverse := 0.0
		if pivot := value[from] + added[j]; pivot > lostPivot*whole[j] && pivot > 1/math.MaxFloat64 {
			inverse = 1 / pivot
		}
		t.inverse[j] = inverse
		column := value[from+1 : to]
		for a := range beyond - from - 1 {
			factor := column[a] * inverse
			for b, v := range column[a:] {
				value[targets[b]] -= factor * v
			}
			targets = targets[len(column[a:]):]
		}
	}
	return nil
}

// column returns the entries of column j of L·D.
func (t *thinColumns) column(j int) (index []int32, value []float64) {
	from, to := t.first[j]+1, t.first[j+1]
	return t.index[from:to], t.value[from:to]
}

// forward divides x by L.
func (t *thinColumns) forward(x []float64) {
	ends, from := t.first[1:len(t.inverse)+1], int32(0)
	for j, inverse := range t.inverse {
		index, value, factor := t.index[:ends[j]], t.value[:ends[j]], inverse*x[j]
		for p := int(from) + 1; p < len(index); p++ {
			x[index[p]] -= factor * value[p]
		}
		from = ends[j]
	}
}

// backward divides x by D·Lᵀ. The nearest entry of a column is taken last, since its unknown has only just been found.
func (t *thinColumns) backward(x []float64) {
	index, value, p := t.index, t.value[:len(t.index)], len(t.index)-1
	for j := t.len() - 1; j >= 0; j, p = j-1, p-1 {
		sum := x[j]
		for diagonal := int(t.first[j]); p > diagonal; p-- {
			sum -= value[p] * x[index[p]]
		}
		x[j] = sum * t.inverse[j]
	}
}
