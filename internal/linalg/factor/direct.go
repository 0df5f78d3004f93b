package factor

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/memory"
)

// DenseCost estimates the cost of forming and factoring a Normal matrix on b densely.
func DenseCost(b *csr.Rows) int { return denseCost(rowSizes(b), b.Cols) }

func denseCost(sizes []int, order int) int {
	cost := Cost(order)
	for _, size := range sizes {
		cost += RowCost(size, order)
	}
	return cost
}

func rowSizes(b *csr.Rows) []int {
	sizes := make([]int, b.Len())
	for i := range sizes {
		index, _ := b.Row(i)
		sizes[i] = len(index)
	}
	return sizes
}

// leastSparse is the order below which no ordering is tried.
const leastSparse = 100

// LikelyCost guesses what Direct will cost, from the number of entries in each row and in each column.
func LikelyCost(sizes, counts []int) int {
	const perUnknown = 30
	order := len(counts)
	dense := denseCost(sizes, order)
	if order < leastSparse {
		return dense
	}
	limit, sparse, heavy, entries := heavyAbove(sizes, order), perUnknown*order, 0, 0
	for _, size := range sizes {
		if size > limit {
			heavy++
		} else {
			sparse, entries = sparse+RowCost(size, order), entries+size
		}
	}
	// An unknown that shares rows with a good part of the others ends in the dense tail.
	filled, links := 0, float64(entries)/float64(max(1, len(sizes)-heavy))-1
	for _, count := range counts {
		if float64(count-heavy)*links > denseShare*float64(order) {
			filled++
		}
	}
	return min(dense, sparse+heavyCost(heavy, order)+Cost(filled))
}

// heavyCost is what so many heavy rows add to a factorisation and its solves.
func heavyCost(rows, order int) int {
	if rows == 0 {
		return 0
	}
	return order*(RowCost(rows, rows)+8*rows) + Cost(rows)
}

// Direct returns the cheaper of the dense and the sparse factorisation, and its cost. If ctx ends
// first, or neither fits, it is the dense one, whose Update then says so.
func Direct(ctx context.Context, n *Normal) (Inverse, int) {
	cost := DenseCost(n.B)
	if CheckOrder(n.B.Cols) != nil {
		cost = math.MaxInt / 2
	}
	if inverse, sparseCost := Sparse(ctx, n, cost); inverse != nil {
		return inverse, sparseCost
	}
	return &denseInverse{Normal: n, rows: sampling.Range(nil, n.B.Len())}, cost
}

// mostProducts keeps the graph of the unknowns within a few gigabytes.
const mostProducts = 400_000_000

// Sparse returns the sparse factorisation and its cost, or nil if that would pass a limit.
func Sparse(ctx context.Context, n *Normal, limit int) (Inverse, int) {
	order := n.B.Cols
	// The analysis takes some passes over the entries.
	if order < leastSparse || n.Brief && limit < 20*n.B.Stored() {
		return nil, 0
	}
	sizes := rowSizes(n.B)
	light, heavy, above := make([]int32, 0, len(sizes)), []int32(nil), heavyAbove(sizes, order)
	for i, size := range sizes {
		if size > above {
			heavy = append(heavy, int32(i))
		} else {
			light = append(light, int32(i))
		}
	}
	extra := heavyCost(len(heavy), order)
	if extra > limit || memory.Check(8*float64(order)*float64(len(heavy)), "", "") != nil {
		return nil, 0
	}
	g := newGraph(ctx, n.B, light, min(mostProducts, limit/4))
	if g == nil || g.len() == 0 || Cost(len(g.crowded)) > limit || CheckOrder(len(g.crowded)) != nil {
		return nil, 0
	}
	var best *pattern
	whole := limit
	limit -= extra
	uses := 20
	if n.Brief {
		uses = 3
	}
	for _, o := range g.orderings(ctx, n.Team, uses, limit) {
		if p := findPattern(ctx, n.B, light, o, limit); p != nil {
			best, limit = p, p.cost
		}
	}
	if best == nil || best.head == 0 {
		return nil, 0
	}
	// Each heavy row takes a solve of its own with the dense tail, which reads all of that from memory.
	tail := order - best.head
	if extra += int(min(float64(len(heavy))*float64(tail)*float64(tail)/2, float64(whole))); best.cost > whole-extra {
		return nil, 0
	}
	return &sparseInverse{Normal: n, pattern: best, light: light, heavy: heavy}, best.cost + extra
}

// heavyAbove returns the size that sets aside the few rows which would fill the factor on their own.
func heavyAbove(sizes []int, order int) int {
	limit := max(40, min(order/10, crowdedAbove(order)), 10*median(sizes))
	var above []int
	for _, size := range sizes {
		if size > limit {
			above = append(above, size)
		}
	}
	// At most a third as many rows as the order go, or Woodbury's formula would cost more than it saves. Those that are
	// little longer than some that stay would save nothing.
	if most := min(2000, order/3); len(above) > most {
		slices.Sort(above)
		return 2 * above[len(above)-1-most]
	}
	return limit
}
