package factor

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Term is a weighted Gram matrix Σ Weights[i]·Factors[i]·xᵢxᵢᵀ over the listed rows xᵢ of a matrix.
type Term struct {
	Rows []int32
	// Weights and Factors are not negative. Nil Factors are all one.
	Weights, Factors []float64
	// Local numbers the Order columns that take part, in ascending order, and is −1 for the
	// others. If it is nil, all take part.
	Local []int32
	Order int
	// Places says where the term goes in a sum, in ascending order of Target.
	Places []Place
	// Subtract gives the term a minus sign.
	Subtract bool
}

func (t *Term) sign() float64 {
	if t.Subtract {
		return -1
	}
	return 1
}

func (t *Term) weight(i int32) float64 {
	if t.Factors == nil {
		return t.Weights[i]
	}
	return t.Weights[i] * t.Factors[i]
}

// Place sends a row and column of a term, with a sign, to a row and column of the sum.
type Place struct {
	Local, Target int32
	Sign          float64
}

// gramDepth is the number of rows that are packed for one dense update.
const gramDepth = 64

// scatters reports whether a row with so many entries is cheaper to add one product at a time
// than as a dense row. The dense kernel does some twenty products in the time of one scattered.
func scatters(entries, order int) bool { return 20*entries*entries < order*(order+16) }

// RowCost estimates the cost in simple operations of adding one row to a Gram matrix.
func RowCost(entries, order int) int {
	return 8 + entries + min(entries*entries/2, order*(order+16)/40)
}

// gramWorker is one thread's scratch memory for forming Gram matrices.
type gramWorker struct {
	panel       []float64
	index, runs []int32
	value       []float64
	// Workers sit side by side and change their slices often.
	_ [64]byte
}

// entries returns a row in the term's own numbering.
func (w *gramWorker) entries(x *csr.Rows, t *Term, i int32) ([]int32, []float64) {
	index, value := x.Row(int(i))
	if t.Local == nil {
		return index, value
	}
	if len(w.index) < len(index) {
		w.index, w.value = make([]int32, x.Cols), make([]float64, x.Cols)
	}
	n := 0
	for p, j := range index {
		local := t.Local[j]
		w.index[n], w.value[n] = local, value[p]
		n += int(uint32(^local) >> 31)
	}
	return w.index[:n], w.value[:n]
}

// add adds rows [from, to) of the term to g.
func (w *gramWorker) add(ctx context.Context, g *Symmetric, x *csr.Rows, t *Term, from, to int) {
	w.reserve(g)
	depth := 0
	for at, i := range t.Rows[from:to] {
		if at%gramDepth == 0 && ctx.Err() != nil {
			return
		}
		weight := t.weight(i)
		if weight == 0 {
			continue
		}
		index, value := w.entries(x, t, i)
		if scatters(len(index), g.Order) {
			kernel.SparseOuter(g.Data, g.Stride, t.sign()*weight, index, value, len(index))
			continue
		}
		pack(w.panel[depth*g.Stride:], g.Order, weight, index, value)
		if depth++; depth == gramDepth {
			g.addGram(w.panel, depth, t.sign())
			depth = 0
		}
	}
	g.addGram(w.panel, depth, t.sign())
}

func (w *gramWorker) reserve(g *Symmetric) {
	if len(w.panel) < gramDepth*g.Stride {
		w.panel = kernel.Zeros(w.panel, gramDepth*g.Stride)
	}
}

func pack(dst []float64, order int, weight float64, index []int32, value []float64) {
	dst = dst[:kernel.Pad(order)]
	root := math.Sqrt(weight)
	if len(index) == order {
		*(*[lanes]float64)(dst[len(dst)-lanes:]) = [lanes]float64{}
		kernel.Scale(dst[:order], root, value)
		return
	}
	clear(dst)
	for p, j := range index {
		dst[j] = root * value[p]
	}
}

// addShared adds a whole term to a matrix too large to copy for each thread. The threads share
// out the result: by rows for what is scattered, and by strips for what is packed.
func (a *Assembler) addShared(ctx context.Context, team *parallel.Team, g *Symmetric, x *csr.Rows, t *Term) {
	parts := team.Size()
	team.Run(parts, func(part, worker int) {
		first, last := triangleCut(g.Order, part, parts), triangleCut(g.Order, part+1, parts)
		for at, i := range t.Rows {
			if at%gramDepth == 0 && ctx.Err() != nil {
				return
			}
			weight := t.weight(i)
			if weight == 0 {
				continue
			}
			index, value := a.workers[worker].entries(x, t, i)
			if scatters(len(index), g.Order) {
				from, to := countBelow(index, first), countBelow(index, last)
				kernel.SparseOuter(g.Data, g.Stride, t.sign()*weight, index[from:], value[from:], to-from)
			}
		}
	})
	w := &a.workers[0]
	w.reserve(g)
	n, depth := kernel.Pad(g.Order), 0
	flush := func() {
		team.Run((n+strip-1)/strip, func(job, _ int) {
			g.updateStrip(w.panel, depth, max(0, n-(job+1)*strip), n-job*strip, t.sign())
		})
		depth = 0
	}
	for _, i := range t.Rows {
		weight := t.weight(i)
		if index, _ := x.Row(int(i)); weight == 0 || scatters(len(index), g.Order) {
			continue
		}
		if index, value := w.entries(x, t, i); !scatters(len(index), g.Order) {
			pack(w.panel[depth*g.Stride:], g.Order, weight, index, value)
			if depth++; depth == gramDepth {
				flush()
			}
			if depth == 0 && ctx.Err() != nil {
				return
			}
		}
	}
	flush()
}

// triangleCut returns the first row of a part when an upper triangle is cut into equal areas.
func triangleCut(order, part, parts int) int {
	return order - int(float64(order)*math.Sqrt(1-float64(part)/float64(parts)))
}

func countBelow(index []int32, limit int) int {
	n := 0
	for n < len(index) && int(index[n]) < limit {
		n++
	}
	return n
}
