package factor

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
)

// graph links the unknowns that share a row. It leaves out the crowded ones, which are in so many rows that any
// ordering would put them last, and which would make it slow.
type graph struct {
	// unknown is the column of B that each node stands for.
	unknown, crowded []int32
	first            []int
	neighbours       []int32
}

func (g *graph) len() int { return len(g.unknown) }

func (g *graph) of(node int32) []int32 { return g.neighbours[g.first[node]:g.first[node+1]] }

// crowdedAbove is the customary limit of minimum degree for a dense row.
func crowdedAbove(order int) int { return max(16, int(10*math.Sqrt(float64(order)))) }

// crowdedCount returns in how many rows an unknown may be, given about how many links the rows make. Where those are many,
// minimum degree would visit each hub, such as the level of a long maximum, at every step. Hubs then count as crowded too,
// if they make only a small tail.
func crowdedCount(counts []int, links float64) int {
	const manyLinks = 50
	typical := median(counts)
	limit, hub, hubs := max(crowdedAbove(len(counts)), 10*typical), max(64, 30*typical), 0
	for _, count := range counts {
		if count > hub {
			hubs++
		}
	}
	if float64(hubs) <= 3*math.Sqrt(float64(len(counts))) && links > manyLinks*float64(len(counts)) {
		return min(limit, hub)
	}
	return limit
}

// newGraph returns nil if ctx ends, or if the rows have over so many products between unknowns that are not crowded.
func newGraph(ctx context.Context, b *csr.Rows, rows []int32, mostProducts int) *graph {
	counts, links := make([]int, b.Cols), 0.0
	for _, i := range rows {
		index, _ := b.Row(int(i))
		links += float64(len(index)) * float64(len(index))
		for _, j := range index {
			counts[j]++
		}
	}
	g, node := &graph{unknown: make([]int32, 0, b.Cols)}, make([]int32, b.Cols)
	limit := crowdedCount(counts, links)
	// The rows of node j are listed[starts[j]:starts[j+1]]. Filling moves each start up by one place.
	starts := make([]int, 2, b.Cols+2)
	for j, count := range counts {
		if node[j] = -1; count > limit {
			g.crowded = append(g.crowded, int32(j))
		} else {
			node[j], g.unknown, starts = int32(len(g.unknown)), append(g.unknown, int32(j)), append(starts, starts[len(starts)-1]+count)
		}
	}
	listed, members := make([]int32, starts[len(starts)-1]), make([]int32, 0, starts[len(starts)-1])
	ends, products := make([]int, 1, len(rows)+1), 0
	for at, i := range rows {
		index, _ := b.Row(int(i))
		for _, j := range index {
			if n := node[j]; n >= 0 {
				members, listed[starts[n+1]] = append(members, n), int32(at)
				starts[n+1]++
			}
		}
		size := len(members) - ends[at]
		if ends, products = append(ends, len(members)), products+size*size/2; products > mostProducts {
			return nil
		}
	}
	mark := slices.Repeat([]int32{-1}, g.len())
	g.first, g.neighbours = make([]int, 1, g.len()+1), make([]int32, 0, min(2*products, 4*len(members)))
	for j := range int32(g.len()) {
		if j%64 == 0 && ctx.Err() != nil {
			return nil
		}
		mark[j] = j
		for _, at := range listed[starts[j]:starts[j+1]] {
			g.neighbours = appendUnmarked(g.neighbours, members[ends[at]:ends[at+1]], mark, j)
		}
		g.first = append(g.first, len(g.neighbours))
	}
	return g
}

// median estimates that of some counts from an even sample.
func median(counts []int) int {
	const sampled = 501
	sample := []int{0}
	for at := 0; at < len(counts); at += 1 + len(counts)/sampled {
		sample = append(sample, counts[at])
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

func appendUnmarked(dst, src, mark []int32, stamp int32) []int32 {
	for _, i := range src {
		if mark[i] != stamp {
			mark[i], dst = stamp, append(dst, i)
		}
	}
	return dst
}
