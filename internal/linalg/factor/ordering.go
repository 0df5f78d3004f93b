package factor

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// ordering lists the columns of B in order of elimination. Those from head on are factored as one dense matrix.
type ordering struct {
	columns []int32
	head    int
}

const (
	// narrowBand is the width of a level up to which a sweep from one end keeps every column thin.
	narrowBand = thinColumn / 2
	// leastMesh is the order from which nested dissection beats minimum degree on a grid.
	leastMesh = 2000
)

// orderings returns those that are worth an analysis. A breadth-first search tells a band, whose levels are all
// narrow, and a mesh, whose levels are many, from a graph in which everything is near. The factor will be made
// about uses times, and may cost up to limit.
func (g *graph) orderings(ctx context.Context, team *parallel.Team, uses, limit int) (found []ordering) {
	n := g.len()
	d := &dissection{graph: g, nodes: sampling.Range(nil, n), queue: make([]int32, n), level: slices.Repeat([]int32{unseen}, n)}
	widest := d.sweepAll()
	if widest <= narrowBand {
		return []ordering{g.complete(d.queue, n)}
	}
	mostLinks := 0
	for j := range int32(n) {
		mostLinks = max(mostLinks, len(g.of(j)))
	}
	// A cube's widest level has three quarters of a face, and a square's one side.
	if n >= leastMesh && float64(widest) <= 3*math.Pow(float64(n), 2.0/3) && len(g.neighbours) >= 3*n {
		d.run(ctx, team)
		if found = append(found, g.complete(d.nodes, n)); mostLinks*n <= 2*len(g.neighbours) && widest*widest >= n/4 {
			return found
		}
	}
	nodes, head := g.independentFirst()
	if searchCost := perLink*len(g.neighbours) + perNode*n; found == nil && min(limit, Cost(n-head+len(g.crowded))) < searchCost/uses {
		return []ordering{g.complete(nodes, head)}
	}
	return append(found, g.complete(g.byMinimumDegree(ctx, limit)))
}

// perLink and perNode are about what minimum degree takes, in simple operations.
const perLink, perNode = 400, 1000

// independentFirst is the quickest ordering that is of any use. Its head is nodes that have few links, and none
// among themselves, as one side of a transport problem is.
func (g *graph) independentFirst() (nodes []int32, head int) {
	n := g.len()
	byLinks := groupBy(n, n, func(j int) int32 { return int32(len(g.of(int32(j)))) })
	linked, rest := make([]bool, n), []int32(nil)
	for _, j := range byLinks.items {
		if linked[j] || float64(len(g.of(j))) > denseShare*float64(n) {
			rest = append(rest, j)
			continue
		}
		nodes = append(nodes, j)
		for _, other := range g.of(j) {
			linked[other] = true
		}
	}
	return append(nodes, rest...), len(nodes)
}

// complete turns an order of the nodes into one of all columns, with the tail in its first order.
func (g *graph) complete(nodes []int32, head int) ordering {
	columns := make([]int32, 0, len(nodes)+len(g.crowded))
	for _, node := range nodes {
		columns = append(columns, g.unknown[node])
	}
	columns = append(columns, g.crowded...)
	slices.Sort(columns[head:])
	return ordering{columns, head}
}
