package explicit

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// weight is a free column, or a pair of columns for its positive and its negative part.
type weight struct{ plus, minus int }

// slack is a column that makes up a row's shortfall on one side, at a price for each unit of the row.
type slack struct {
	column       int
	entry, price float64
}

// columns is the columns of a problem, sorted by their roles.
type columns struct {
	weights []weight
	penalty []float64
	// entries counts those of the weights.
	entries int
	// place is each column's weight, or −1. It is also −1 for the negative parts.
	place []int32
	// raises and lowers have each row's cheapest slack in either direction. A price of +Inf means none.
	raises, lowers []slack
	// shared lists the columns that two rows may share as their slack.
	shared []int
}

// signature is equal for two opposite columns, but for the sign of the product.
type signature struct{ product, cost float64 }

// isRayOrLine is true of a variable that is free or not negative, and gains nothing by growing.
func isRayOrLine(f piecewise.Func) bool {
	return math.IsInf(f.Upper, 1) && (f.Lower == 0 || math.IsInf(f.Lower, -1)) && f.Right >= 0
}

// sortColumns returns nil if a column has no role.
func sortColumns(p *lp.Problem, a *sparse.Matrix) *columns {
	rows, cols := a.Dims()
	for j := range cols {
		if !isRayOrLine(piecewise.Column(p, j)) {
			return nil
		}
	}
	none := []slack{{price: math.Inf(1)}}
	c := &columns{place: slices.Repeat([]int32{-1}, cols), raises: slices.Repeat(none, rows), lowers: slices.Repeat(none, rows)}
	products, counts, lastRow := probe(a)
	unpaired := make(map[signature][]int, max(0, cols-rows)/2)
	partner := make([]int, cols)
	for j, count := range counts {
		switch f := piecewise.Column(p, j); {
		case count <= 1 && f.Lower < 0 && f.Left > 0:
			return nil
		case count == 0:
		case count == 1:
			c.addSlack(j, int(lastRow[j]), a.At(int(lastRow[j]), j), f)
		case f.Lower < 0 && f.Left == -f.Right:
			partner[j] = -1
		case f.Lower == 0 && len(unpaired[signature{-products[j], f.Right}]) > 0:
			key := signature{-products[j], f.Right}
			partner[unpaired[key][0]], unpaired[key] = j, unpaired[key][1:]
			counts[j] = 0
		case f.Lower == 0:
			key := signature{products[j], f.Right}
			unpaired[key] = append(unpaired[key], j)
		}
	}
	if !c.placeLong(p, counts, partner) {
		return nil
	}
	return c
}

// placeLong makes weights of the columns with a partner, and shared slacks of the other ones with several entries.
// It reports whether all could be either.
func (c *columns) placeLong(p *lp.Problem, counts []int32, partner []int) bool {
	for j, count := range counts {
		switch f := piecewise.Column(p, j); {
		case partner[j] != 0:
			c.place[j], c.weights, c.penalty = int32(len(c.weights)), append(c.weights, weight{j, partner[j]}), append(c.penalty, f.Right)
			c.entries += int(count)
		case count == 2 && f.Right > 0 && (f.Lower == 0 || f.Left == f.Right):
			c.shared = append(c.shared, j)
		case count > 1:
			return false
		}
	}
	return true
}

// probe returns each column's product with a random vector, its number of entries and the row of its last one.
func probe(a *sparse.Matrix) (products []float64, counts, lastRow []int32) {
	rows, cols := a.Dims()
	products, counts, lastRow = make([]float64, cols), make([]int32, cols), make([]int32, cols)
	random := sampling.NewSource(1, 0)
	for i := range rows {
		index, value := a.Row(i)
		factor := 1 + random.Float()
		for e, j := range index {
			if value[e] != 0 {
				products[j], counts[j], lastRow[j] = products[j]+factor*value[e], counts[j]+1, int32(i)
			}
		}
	}
	return products, counts, lastRow
}

func (c *columns) addSlack(j, i int, entry float64, f piecewise.Func) {
	offer := func(direction, cost float64) {
		side := &c.raises[i]
		if direction*entry < 0 {
			side = &c.lowers[i]
		}
		if price := cost / math.Abs(entry); price < side.price {
			*side = slack{j, entry, price}
		}
	}
	if offer(1, f.Right); f.Lower < 0 {
		offer(-1, -f.Left)
	}
}
