package csr

import (
	"cmp"
	"slices"
)

// Packed holds short rows for many products, in single precision. Rows of like length are interleaved in fours, so that the sums overlap and the
// ends of the loops can be predicted. This is the SELL format of Kreutzer and others (2014).
type Packed struct {
	groups  []group
	entries []quad
}

// group is four rows, whose entries end at end. A short last group repeats a row.
type group struct {
	rows [4]int32
	end  int
}

type quad struct {
	index [4]int32
	value [4]float32
}

// Pack returns the rows [from, to).
func (r *Rows) Pack(from, to int) *Packed {
	length := func(i int32) int {
		index, _ := r.Row(int(i))
		return len(index)
	}
	order := make([]int32, to-from)
	for at := range order {
		order[at] = int32(from + at)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(length(b)-length(a), int(a-b)) })
	p, end := &Packed{}, 0
	for rows := range slices.Chunk(order, 4) {
		end += length(rows[0])
		last := len(rows) - 1
		p.groups = append(p.groups, group{[4]int32{rows[0], rows[min(1, last)], rows[min(2, last)], rows[last]}, end})
	}
	p.entries = make([]quad, end)
	for _, g := range p.groups {
		own := p.entries[g.end-length(g.rows[0]):]
		for lane, i := range g.rows {
			index, value := r.Row(int(i))
			for e, j := range index {
				own[e].index[lane], own[e].value[lane] = j, float32(value[e])
			}
		}
	}
	return p
}

// Mul sets the entries of dst that belong to the packed rows to their products with x, which must be finite.
func (p *Packed) Mul(dst, x []float32) {
	from := 0
	for _, g := range p.groups {
		var a, b, c, d float32
		for e, own := 0, p.entries[from:g.end]; e < len(own); e++ {
			q := &own[e]
			a, b = a+q.value[0]*x[q.index[0]], b+q.value[1]*x[q.index[1]]
			c, d = c+q.value[2]*x[q.index[2]], d+q.value[3]*x[q.index[3]]
		}
		dst[g.rows[0]], dst[g.rows[1]], dst[g.rows[2]], dst[g.rows[3]], from = a, b, c, d, g.end
	}
}
