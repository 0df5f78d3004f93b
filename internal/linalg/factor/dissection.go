package factor

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// dissection is George and Liu's automatic nested dissection: a level of a breadth-first search from a far corner
// separates a piece, and goes after both halves. On a grid those levels are diagonals, which fill less than straight cuts.
type dissection struct {
	*graph
	// A piece is a range of nodes, and has the same range of queue for its searches.
	nodes, queue []int32
	// level is unseen only for the nodes that a search has yet to reach.
	level []int32
}

const unseen = -1

type piece struct{ from, to int }

// search visits the unseen nodes that a root leads to, and lists them in the queue from a place on.
func (d *dissection) search(root int32, from int) (to int) {
	d.queue[from], d.level[root], to = root, 0, from+1
	for at := from; at < to; at++ {
		next := d.level[d.queue[at]] + 1
		for _, other := range d.of(d.queue[at]) {
			if d.level[other] == unseen {
				d.queue[to], d.level[other] = other, next
				to++
			}
		}
	}
	return to
}

func (d *dissection) forget(nodes []int32) {
	for _, node := range nodes {
		d.level[node] = unseen
	}
}

// sweep lists the component of a node in levels from its far end.
func (d *dissection) sweep(node int32, from int) (to int) {
	if to = d.search(node, from); to-from > 2 {
		d.forget(d.queue[from:to])
		d.search(d.queue[to-1], from)
	}
	return to
}

// sweepAll lists all components, and returns the size of the widest level.
func (d *dissection) sweepAll() (widest int) {
	from := 0
	for _, node := range d.nodes {
		if d.level[node] != unseen {
			continue
		}
		to := d.sweep(node, from)
		for begin := from; from < to; from++ {
			if d.level[d.queue[from]] != d.level[d.queue[begin]] {
				begin = from
			}
			widest = max(widest, from-begin+1)
		}
	}
	return widest
}

// sharedPieces is how many pieces the first cuts make for each thread.
const sharedPieces = 4

func (d *dissection) run(ctx context.Context, team *parallel.Team) {
	pieces := []piece{{0, d.len()}}
	for len(pieces) > 0 && len(pieces) < sharedPieces*team.Size() && ctx.Err() == nil {
		pieces = d.cut(pieces[0], pieces[1:])
	}
	team.Run(len(pieces), func(job, _ int) {
		for stack := []piece{pieces[job]}; len(stack) > 0 && ctx.Err() == nil; {
			stack = d.cut(stack[len(stack)-1], stack[:len(stack)-1])
		}
	})
}

// cut reorders a piece, and appends the parts that are still to be cut.
func (d *dissection) cut(p piece, parts []piece) []piece {
	const leastCut = 4
	nodes := d.nodes[p.from:p.to]
	d.forget(nodes)
	first, from := len(parts), p.from
	for _, node := range nodes {
		if d.level[node] == unseen {
			parts = append(parts, piece{from, d.sweep(node, from)})
			from = parts[len(parts)-1].to
		}
	}
	copy(nodes, d.queue[p.from:p.to])
	components := append([]piece(nil), parts[first:]...)
	parts = parts[:first]
	for _, c := range components {
		for _, half := range d.separate(c) {
			if half.to-half.from >= leastCut {
				parts = append(parts, half)
			}
		}
	}
	return parts
}

// separate moves the best level of a swept component to its end, and returns the halves.
func (d *dissection) separate(c piece) (halves [2]piece) {
	best, least := piece{}, math.Inf(1)
	for from, to := c.from, c.from; from < c.to; from = to {
		for to < c.to && d.level[d.queue[to]] == d.level[d.queue[from]] {
			to++
		}
		if cost := float64(to-from) / float64(from-c.from) / float64(c.to-to); cost < least {
			best, least = piece{from, to}, cost
		}
	}
	if best.to == 0 {
		return halves
	}
	// A node that leads no further belongs to the first half.
	middle, end := best.from, c.to
	for _, node := range d.queue[best.from:best.to] {
		if d.leadsOn(node) {
			end--
			d.nodes[end] = node
		} else {
			d.nodes[middle] = node
			middle++
		}
	}
	copy(d.nodes[middle:end], d.queue[best.to:c.to])
	for _, node := range d.nodes[end:c.to] {
		d.level[node] = separator
	}
	return [2]piece{{c.from, middle}, {middle, end}}
}

// separator is the level of a node that has its final place.
const separator = -2

func (d *dissection) leadsOn(node int32) bool {
	for _, other := range d.of(node) {
		if d.level[other] > d.level[node] {
			return true
		}
	}
	return false
}
