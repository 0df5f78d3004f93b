package datasets

import (
	"fmt"

	"github.com/sparselp/sparselp/sparse"
)

// maxSpan bounds the columns of Spanned, each of which costs its users memory even if it is empty.
const maxSpan = 1 << 27

// Spanned returns X with a column for every feature index from the first to the last, or to at
// least width columns. Only LIBSVM text leaves any out. Its first index is 1, or 0 if the text uses that.
func (d *Dataset) Spanned(width int) (*sparse.Matrix, error) {
	if n := len(d.Features); n > 0 {
		base := min(1, d.Features[0])
		if last := d.Features[n-1]; last-base >= maxSpan {
			return nil, fmt.Errorf("feature index %d passes the limit of %d for this use; renumber the features", last, maxSpan)
		}
		width = max(width, int(d.Features[n-1]-base)+1)
	}
	if _, cols := d.X.Dims(); width <= cols {
		return d.X, nil
	}
	start, compact, value := d.X.Raw()
	index := make([]int32, len(compact))
	for p, j := range compact {
		index[p] = int32(d.Features[j] - min(1, d.Features[0]))
	}
	return sparse.New(width, start, index, value)
}
