package factor

import (
	"context"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// front is a supernode of the multifrontal method (Duff and Reid, 1983): some consecutive unknowns that are eliminated
// together in a small dense matrix. That matrix has them first, padded for the kernels, and then their border.
type front struct {
	first, width int
	// border lists the later unknowns that it touches. The first inner of them are in its own subtree.
	border []int32
	inner  int
	// inParent gives the border's places in the parent's matrix.
	inParent []int32
	children []*front
	// terms are the rows of B that begin in this front, and the thin columns that do.
	terms [2]Term

	// For each band of the kernels' width, tiles has the corner and panel the rest of its rows of R.
	tiles []Tile
	panel []float64
	// update is the upper triangle of what the elimination leaves on the border.
	update []float64
}

func (f *front) order() int { return kernel.Pad(f.width) + len(f.border) }

func (f *front) panelSize() (size int) {
	for top := 0; top < f.width; top += lanes {
		size += min(lanes, f.width-top) * (kernel.Pad(f.order()) - top - lanes)
	}
	return size
}

// addUpdate adds the front's update to its parent's matrix.
func (f *front) addUpdate(parent *Symmetric) {
	update := f.update
	for a, i := range f.inParent {
		row, places := parent.Data[int(i)*parent.Stride:][:parent.Stride], f.inParent[a:]
		for b, v := range update[:len(places)] {
			row[places[b]] += v
		}
		update = update[len(places):]
	}
}

// sharedFront is the order from which threads share the update of one front.
const sharedFront = 160

// eliminate factors the assembled matrix as far as the front's own unknowns, and keeps the results.
func (f *front) eliminate(ctx context.Context, team *parallel.Team, m *Symmetric, whole []float64) {
	n, width, panel := kernel.Pad(m.Order), kernel.Pad(f.width), f.panel
	for top := 0; top < width && (top == 0 || ctx.Err() == nil); top += panelRows {
		bottom, above := min(top+panelRows, width), m.Data[top*m.Stride:]
		for i := top; i < bottom; i += lanes {
			band, tile := m.Data[i*m.Stride+i:], &f.tiles[i/lanes]
			kernel.RankUpdate(band, m.Stride, above[i:], above[i:], m.Stride, i-top, n-i, -1)
			tile.Factor(band, m.Stride, whole[f.first+i:])
			tile.ForwardSolve(band[lanes:], m.Stride, n-i-lanes)
			for r := range min(lanes, f.width-i) {
				panel = panel[copy(panel, band[r*m.Stride+lanes:][:n-i-lanes]):]
			}
		}
		depth := min(bottom, f.width) - top
		if team == nil || n-bottom < sharedFront {
			m.subtractRows(above, depth, bottom, lanes)
			continue
		}
		team.Run(team.Size(), func(thread, _ int) { m.subtractRows(above, depth, bottom+thread*lanes, team.Size()*lanes) })
	}
	update := f.update
	for i := width; i < m.Order; i++ {
		update = update[copy(update, m.Data[i*m.Stride+i:][:m.Order-i]):]
	}
}

// subtractRows takes the Gram matrix of some finished rows from the bands that begin at from, from + step and so on.
func (s *Symmetric) subtractRows(rows []float64, depth, from, step int) {
	// The columns go in blocks, so that their part of the rows stays in the cache.
	const block = 20 * strip
	n := kernel.Pad(s.Order)
	for left := from; left < n; left += block {
		for i, right := from, min(left+block, n); i < right; i += step {
			j := max(i, left)
			kernel.RankUpdate(s.Data[i*s.Stride+j:], s.Stride, rows[i:], rows[j:], s.Stride, depth, right-j, -1)
		}
	}
}

var bandRows = []int32{0, 1, 2, 3, 4, 5, 6, 7}

// forward divides x by the front's part of Rᵀ. What falls beyond its subtree goes to outer. Work has two rows of its matrix.
func (f *front) forward(x, outer, work []float64) {
	n := kernel.Pad(f.order())
	local, sum, panel := work[:n], work[n:], f.panel
	clear(local[copy(local, x[f.first:f.first+f.width]):])
	for top := 0; top < f.width; top += lanes {
		rows, rest := min(lanes, f.width-top), local[top+lanes:]
		f.tiles[top/lanes].forward((*[lanes]float64)(local[top:]))
		if len(rest) > 0 {
			kernel.Combine(sum[:len(rest)], bandRows[:rows], local[top:], panel)
			kernel.Axpy(rest, -1, sum)
			panel = panel[rows*len(rest):]
		}
	}
	copy(x[f.first:f.first+f.width], local)
	local = local[kernel.Pad(f.width):]
	kernel.SparseAxpy(x, 1, f.border[:f.inner], local)
	for at, j := range f.border[f.inner:] {
		outer[len(outer)-len(x)+int(j)] += local[f.inner+at]
	}
}

// backward divides x by the front's part of R.
func (f *front) backward(x, work []float64) {
	width := kernel.Pad(f.width)
	local, panel := work[:kernel.Pad(f.order())], f.panel
	clear(local[copy(local, x[f.first:f.first+f.width]):])
	for at, j := range f.border {
		local[width+at] = x[j]
	}
	for top := width - lanes; top >= 0; top -= lanes {
		rest := local[top+lanes:]
		for r := min(lanes, f.width-top) - 1; r >= 0 && len(rest) > 0; r-- {
			local[top+r] -= kernel.Dot(rest, panel[len(panel)-len(rest):])
			panel = panel[:len(panel)-len(rest)]
		}
		f.tiles[top/lanes].backward((*[lanes]float64)(local[top:]))
	}
	copy(x[f.first:f.first+f.width], local)
}
