package maxsum

import "github.com/sparselp/sparselp/internal/linalg/operator"

// Columns lists the columns of the matrix one at a time.
func (o *Operator) Columns() operator.Column {
	byFeature, others := o.X.Transpose(), o.Classes-1
	var rows []int32
	var values []float64
	wholeBlock := func(i int, v float64) {
		for r := range others {
			rows, values = append(rows, int32(i*others+r)), append(values, v)
		}
	}
	return func(j int) ([]int32, []float64) {
		rows, values = rows[:0], values[:0]
		if j >= o.Weights() {
			wholeBlock(j-o.Weights(), 1)
			return rows, values
		}
		class := int32(j%o.Width() + o.Fixed())
		blocks, entries := byFeature.Row(j / o.Width())
		for p, i := range blocks {
			if o.Label[i] == class {
				wholeBlock(int(i), entries[p])
			} else {
				rows, values = append(rows, int32(o.Row(int(i), class))), append(values, -entries[p])
			}
		}
		return rows, values
	}
}
