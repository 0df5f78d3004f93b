package factor

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/memory"
)

// pattern is where the factor of an ordering has entries. Unknowns are numbered by their places in the ordering.
type pattern struct {
	ordering
	// rows holds the listed rows of B, renumbered.
	rows csr.Rows
	// below has the entries under the diagonal of each column of the head. The first is its parent in the elimination tree.
	below    [][]int32
	children lists
	// thin marks the columns that are eliminated one at a time. Any other column of the head is in the front
	// whose last column is top, and which has width columns if it is that one.
	thin       []bool
	top, width []int32
	// cost estimates a factorisation with a few solves, in simple operations.
	cost int
}

// lists groups numbers by a key, in their first order.
type lists struct{ first, items []int32 }

// groupBy lists the numbers below n by their keys, and leaves out those whose key is out of range.
func groupBy(n, keys int, key func(int) int32) lists {
	l := lists{first: make([]int32, keys+2)}
	for i := range n {
		if k := key(i); k >= 0 && int(k) < keys {
			l.first[k+2]++
		}
	}
	for k := range keys {
		l.first[k+2] += l.first[k+1]
	}
	l.items = make([]int32, l.first[keys+1])
	for i := range n {
		if k := key(i); k >= 0 && int(k) < keys {
			l.items[l.first[k+1]] = int32(i)
			l.first[k+1]++
		}
	}
	return l
}

func (l lists) of(key int) []int32 { return l.items[l.first[key]:l.first[key+1]] }

func firstOf(index []int32) int32 {
	if len(index) == 0 {
		return -1
	}
	return index[0]
}

// findPattern returns nil if ctx ends, or if the factor would cost over the limit or not fit in memory.
func findPattern(ctx context.Context, b *csr.Rows, rows []int32, o ordering, limit int) *pattern {
	if CheckOrder(len(o.columns)-o.head) != nil || Cost(len(o.columns)-o.head) > limit || ctx.Err() != nil {
		return nil
	}
	p := &pattern{ordering: o}
	p.renumber(b, rows)
	if !p.findColumns(ctx, limit) {
		return nil
	}
	p.children = groupBy(p.head, p.head, func(j int) int32 { return firstOf(p.below[j]) })
	p.findThin()
	p.findFronts()
	if p.estimate(); p.cost > limit {
		return nil
	}
	return p
}

func (p *pattern) renumber(b *csr.Rows, rows []int32) {
	place := make([]int32, b.Cols)
	for at, j := range p.columns {
		place[j] = int32(at)
	}
	type entry struct {
		at    int32
		value float64
	}
	var head []entry
	p.rows.Clear(b.Cols)
	p.rows.Reserve(len(rows), b.Stored())
	for _, i := range rows {
		index, value := b.Row(int(i))
		head = head[:0]
		for e, j := range index {
			if int(place[j]) < p.head {
				head = append(head, entry{place[j], value[e]})
			}
		}
		slices.SortFunc(head, func(a, b entry) int { return cmp.Compare(a.at, b.at) })
		newIndex, newValue := p.rows.Extend(len(index))
		for e, h := range head {
			newIndex[e], newValue[e] = h.at, h.value
		}
		for e, n := 0, len(head); n < len(index); e++ {
			if at := place[index[e]]; int(at) >= p.head {
				newIndex[n], newValue[n] = at, value[e]
				n++
			}
		}
	}
}

// findColumns uses that a column has the entries of the rows that begin with it, and of its children.
func (p *pattern) findColumns(ctx context.Context, limit int) bool {
	beginning := groupBy(p.rows.Len(), p.head, func(i int) int32 {
		index, _ := p.rows.Row(i)
		return firstOf(index)
	})
	p.below = make([][]int32, p.head)
	child, sibling := slices.Repeat([]int32{-1}, len(p.columns)), make([]int32, p.head)
	mark := slices.Repeat([]int32{-1}, len(p.columns))
	var fresh, arena []int32
	stamp, entries, work, room := int32(-1), 0.0, 0.0, memory.Limit()
	for j := range int32(p.head) {
		// A column that follows its child mostly has the child's entries, which are still marked.
		var known []int32
		if j > 0 && child[j] == j-1 {
			known = p.below[j-1][1:]
		} else {
			stamp, mark[j] = j, j
		}
		fresh = fresh[:0]
		for _, i := range beginning.of(int(j)) {
			index, _ := p.rows.Row(int(i))
			fresh = appendUnmarked(fresh, index, mark, stamp)
		}
		for c := child[j]; c >= 0; c = sibling[c] {
			if c != j-1 {
				fresh = appendUnmarked(fresh, p.below[c], mark, stamp)
			}
		}
		if size := len(known) + len(fresh); len(fresh) > 0 {
			if size > len(arena) {
				arena = make([]int32, max(size, min(1<<16, 4*len(p.columns))))
			}
			slices.Sort(fresh)
			known, arena = mergeSorted(arena[:size:size], known, fresh), arena[size:]
		}
		if p.below[j] = known; len(known) > 0 {
			sibling[j], child[known[0]] = child[known[0]], j
		}
		size := float64(len(known))
		entries, work = entries+size, work+size*size/(2*kernelSpeed)
		if j%64 == 0 && (ctx.Err() != nil || work > float64(limit) || bytesPerEntry*entries > room) {
			return false
		}
	}
	return true
}

const (
	// kernelSpeed is about how many products the dense kernels do in the time of one simple operation.
	kernelSpeed = 25
	// bytesPerEntry covers an entry of the factor, with its share of padding and of the stack of updates.
	bytesPerEntry = 16
	// thinColumn is the most entries in the head for which a column is quicker by itself than in a front.
	thinColumn = 8
)

func mergeSorted(dst, a, b []int32) []int32 {
	for at := range dst {
		if len(b) == 0 || len(a) > 0 && a[0] < b[0] {
			dst[at], a = a[0], a[1:]
		} else {
			dst[at], b = b[0], b[1:]
		}
	}
	return dst
}

// findThin marks the leaves of the tree, and the short columns that have only thin ones under them.
func (p *pattern) findThin() {
	p.thin = make([]bool, p.head)
	for j, below := range p.below {
		p.thin[j] = len(p.children.of(j)) == 0 || len(below) <= thinColumn || int(below[thinColumn]) >= p.head
		for _, c := range p.children.of(j) {
			p.thin[j] = p.thin[j] && p.thin[c]
		}
	}
}

// frontCost estimates a front of so many columns and further rows: its products, the copies of its update, and solves.
func frontCost(width, border int) float64 {
	const overhead = 300
	k, m := float64(kernel.Pad(width)), float64(kernel.Pad(border))
	return overhead + k*(k*k/3+k*m+m*m)/(2*kernelSpeed) + m*m + float64(width)*(k/2+m+60)
}

// findFronts joins columns with the same entries into supernodes, and then children to parents where the zeros cost less
// than a front of their own.
func (p *pattern) findFronts() {
	p.top, p.width = make([]int32, p.head), make([]int32, p.head)
	for j := range p.top {
		p.top[j], p.width[j] = int32(j), 1
		for _, c := range p.children.of(j) {
			if !p.thin[c] && p.width[j] == 1 && len(p.below[c]) == len(p.below[j])+1 {
				p.top[c], p.width[j] = int32(j), p.width[c]+1
			}
		}
	}
	p.resolveTops()
	for c, below := range p.below {
		if p.thin[c] || int(p.top[c]) != c || len(below) == 0 || int(below[0]) >= p.head {
			continue
		}
		parent := p.top[below[0]]
		own, other, border := int(p.width[c]), int(p.width[parent]), len(p.below[parent])
		if frontCost(own+other, border) <= frontCost(own, len(below))+frontCost(other, border) {
			p.top[c], p.width[parent] = parent, int32(own+other)
		}
	}
	p.resolveTops()
}

func (p *pattern) resolveTops() {
	for j := p.head - 1; j >= 0; j-- {
		p.top[j] = p.top[p.top[j]]
	}
}

func (p *pattern) estimate() {
	const perThinColumn, perThinEntry = 30, 8
	tail := len(p.columns) - p.head
	cost := float64(Cost(tail))
	element := func(index []int32) {
		inHead, _ := slices.BinarySearch(index, int32(p.head))
		cost += float64(RowCost(len(index)-inHead, tail) + inHead*(len(index)-inHead/2))
	}
	for j, below := range p.below {
		if p.thin[j] {
			cost += float64(perThinColumn + perThinEntry*len(below)/2)
			element(below)
		} else if int(p.top[j]) == j {
			cost += frontCost(int(p.width[j]), len(below))
		}
	}
	for i := range p.rows.Len() {
		index, _ := p.rows.Row(i)
		element(index)
	}
	p.cost = int(min(cost, float64(Cost(1<<20))))
}
