package csr

import (
	"slices"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Columns is a copy of some columns of one matrix.
type Columns struct {
	Rows
	// listed are the columns in Rows, and spare is the previous copy, whose memory is reused.
	listed []int32
	spare  Rows
	// renumber maps the previous copy's columns to the new ones, or to −1.
	renumber []int32
	fresh    []freshColumn
	// position gives each fresh column of the source its place here plus one; the rest are zero.
	position []int32
	pieces   []piece
}

type freshColumn struct{ source, place int32 }

// piece holds the entries of the fresh columns in one thread's share of the rows.
type piece struct {
	from  int
	ends  []int
	index []int32
	value []float64
}

// Select makes c the listed columns of src, which ascend. Those that it has already are taken from
// there, so that a small change does not cost a pass over src.
func (c *Columns) Select(team *parallel.Team, src *Rows, cols []int32) {
	if c.position == nil {
		c.position = make([]int32, src.Cols)
		c.pieces = make([]piece, team.Parts(src.Stored()))
		c.start = make([]int, src.Len()+1)
	}
	c.compare(cols)
	team.SplitBy(src.Len(), len(c.pieces), src.costBefore, func(part, from, to int) {
		old := &c.pieces[part]
		p := piece{from: from, ends: old.ends[:0], index: old.index[:0], value: old.value[:0]}
		for i := from; i < to; i++ {
			c.findFresh(&p, src, i)
		}
		*old = p
	})
	for _, f := range c.fresh {
		c.position[f.source] = 0
	}
	c.merge(len(cols))
	c.listed = append(c.listed[:0], cols...)
}

func (c *Columns) compare(cols []int32) {
	c.fresh, c.renumber = c.fresh[:0], Resize(c.renumber, len(c.listed))
	old := 0
	for place, j := range cols {
		for ; old < len(c.listed) && c.listed[old] < j; old++ {
			c.renumber[old] = -1
		}
		if old < len(c.listed) && c.listed[old] == j {
			c.renumber[old] = int32(place)
			old++
		} else {
			c.fresh, c.position[j] = append(c.fresh, freshColumn{j, int32(place)}), int32(place+1)
		}
	}
	for ; old < len(c.listed); old++ {
		c.renumber[old] = -1
	}
}

func (c *Columns) findFresh(p *piece, src *Rows, i int) {
	index, value := src.Row(i)
	switch {
	case len(index) == src.Cols:
		for _, f := range c.fresh {
			p.index, p.value = append(p.index, f.place), append(p.value, value[f.source])
		}
	case 64*len(c.fresh) < len(index):
		for _, f := range c.fresh {
			if at, found := slices.BinarySearch(index, f.source); found {
				p.index, p.value = append(p.index, f.place), append(p.value, value[at])
			}
		}
	default:
		for at, j := range index {
			if place := c.position[j]; place > 0 {
				p.index, p.value = append(p.index, place-1), append(p.value, value[at])
			}
		}
	}
	p.ends = append(p.ends, len(p.index))
}

// merge joins the kept and the fresh entries of each row.
func (c *Columns) merge(cols int) {
	room := c.Stored()
	for _, p := range c.pieces {
		room += len(p.index)
	}
	start := c.spare.start[:0]
	start = append(start, 0)
	index, value, n := Resize(c.spare.index, room), Resize(c.spare.value, room), 0
	for _, p := range c.pieces {
		f := 0
		for i, end := range p.ends {
			keptIndex, kept := c.Row(p.from + i)
			for at, j := range keptIndex {
				place := c.renumber[j]
				for ; f < end && p.index[f] < place; f++ {
					index[n], value[n] = p.index[f], p.value[f]
					n++
				}
				if place >= 0 {
					index[n], value[n] = place, kept[at]
					n++
				}
			}
			copy(index[n:], p.index[f:end])
			n, f = n+copy(value[n:], p.value[f:end]), end
			start = append(start, n)
		}
	}
	c.spare, c.Rows = c.Rows, Rows{Cols: cols, start: start, index: index[:n], value: value[:n], partials: c.partials}
}
