package factor

import (
	"cmp"
	"context"
	"slices"
)

// denseShare is the share of the remaining unknowns that the least connected one must touch for
// the rest to be treated as dense. The dense kernels do twenty times the work in the same time.
const denseShare = 0.25

// hopelessDegree ends the ordering while more unknowns remain than a dense factor can take. If even
// the least connected touches so many, the factor's sparse part alone takes minutes.
const hopelessDegree = 2000

// minimumDegree orders the unknowns of a symmetric pattern so that its factor stays sparse, by
// Amestoy, Davis and Duff's approximate minimum degree. An eliminated unknown becomes an element,
// which stands for the clique of its neighbours, and unknowns that have come to have the same
// neighbours are merged.
type minimumDegree struct {
	// neighbours lists an unknown's other unknowns, or an element's members.
	neighbours, elements [][]int32
	// weight counts the unknowns merged into this one. It is zero once eliminated or merged.
	weight, degree []int
	// size is an element's total weight, and outside the part of that not in the newest element.
	// An absorbed element has size −1.
	size, outside []int
	merged        [][]int32
	// member and seen hold the stamp at which an unknown joined the newest element, or at which an
	// element's outside was set.
	member, seen []int
	stamp        int

	// buckets holds unknowns by degree, and also entries that are out of date.
	buckets           [][]int32
	lowest, remaining int
	signatures        []signature
	// work counts the entries that pruning has read.
	work int
}

// byMinimumDegree returns the unknowns in order of elimination, and how many of them come before the dense rest.
// It gives up once the factor is sure to cost over the limit, or the search has cost as much as several of that.
func (links *graph) byMinimumDegree(ctx context.Context, limit int) (permutation []int32, sparse int) {
	n, copied := links.len(), make([]int32, len(links.neighbours))
	pattern := make([][]int32, n)
	for i := range pattern {
		pattern[i] = copied[links.first[i]:links.first[i]:links.first[i+1]]
	}
	// The graph is its own transpose, which lists the neighbours in order.
	for i := range int32(n) {
		for _, j := range links.of(i) {
			pattern[j] = append(pattern[j], i)
		}
	}
	g := minimumDegree{
		neighbours: pattern, elements: make([][]int32, n), merged: make([][]int32, n), buckets: make([][]int32, n+1),
		weight: slices.Repeat([]int{1}, n), degree: make([]int, n), size: make([]int, n), outside: make([]int, n),
		member: make([]int, n), seen: make([]int, n), remaining: n,
	}
	for i := n - 1; i >= 0; i-- {
		g.file(int32(i), len(pattern[i]))
	}
	for g.remaining > 0 && ctx.Err() == nil {
		pivot := g.least()
		if float64(g.degree[pivot]+g.weight[pivot]) > denseShare*float64(g.remaining) {
			break
		}
		if g.degree[pivot] > hopelessDegree && g.remaining > maxOrder || Cost(g.degree[pivot]) > limit || g.work > limit {
			break
		}
		permutation = append(append(permutation, pivot), g.merged[pivot]...)
		g.eliminate(pivot)
	}
	sparse = len(permutation)
	for i, w := range g.weight {
		if w > 0 {
			permutation = append(append(permutation, int32(i)), g.merged[i]...)
		}
	}
	return permutation, sparse
}

func (g *minimumDegree) file(i int32, degree int) {
	g.degree[i], g.buckets[degree], g.lowest = degree, append(g.buckets[degree], i), min(g.lowest, degree)
}

func (g *minimumDegree) least() int32 {
	for ; ; g.lowest++ {
		for bucket := &g.buckets[g.lowest]; len(*bucket) > 0; {
			i := (*bucket)[len(*bucket)-1]
			if *bucket = (*bucket)[:len(*bucket)-1]; g.weight[i] > 0 && g.degree[i] == g.lowest {
				return i
			}
		}
	}
}

func (g *minimumDegree) eliminate(pivot int32) {
	g.stamp++
	g.remaining -= g.weight[pivot]
	g.weight[pivot] = 0
	members := g.gather(pivot)
	for _, i := range members {
		for _, e := range g.elements[i] {
			if g.seen[e] != g.stamp {
				g.seen[e], g.outside[e] = g.stamp, g.size[e]
			}
			g.outside[e] -= g.weight[i]
		}
	}
	signatures := slices.Grow(g.signatures[:0], len(members))[:len(members)]
	g.signatures = signatures
	for at, i := range members {
		signatures[at] = g.prune(i, pivot)
	}
	g.mergeTwins(signatures)
	for _, s := range signatures {
		if i := s.unknown; g.weight[i] > 0 {
			g.file(i, min(g.remaining, min(g.degree[i], s.external)+g.size[pivot])-g.weight[i])
		}
	}
}

// gather makes the pivot an element that absorbs those it belonged to, and returns its members.
func (g *minimumDegree) gather(pivot int32) (members []int32) {
	take := func(unknowns []int32) {
		for _, i := range unknowns {
			if g.weight[i] > 0 && g.member[i] != g.stamp {
				g.member[i], members = g.stamp, append(members, i)
				g.size[pivot] += g.weight[i]
			}
		}
	}
	take(g.neighbours[pivot])
	for _, e := range g.elements[pivot] {
		take(g.neighbours[e])
		g.neighbours[e], g.size[e] = nil, -1
	}
	g.neighbours[pivot], g.elements[pivot] = members, nil
	return members
}

// signature is an unknown with the weight that it touches outside the newest element, and a hash of its lists.
type signature struct {
	unknown        int32
	external, hash int
}

// prune drops from an unknown's lists whatever the newest element covers.
func (g *minimumDegree) prune(i, pivot int32) signature {
	s := signature{unknown: i}
	g.work += len(g.elements[i]) + len(g.neighbours[i])
	elements, neighbours := g.elements[i][:0], g.neighbours[i][:0]
	for _, e := range g.elements[i] {
		if g.size[e] >= 0 && g.outside[e] > 0 {
			elements, s.external, s.hash = append(elements, e), s.external+g.outside[e], s.hash+int(e)
		}
	}
	for _, j := range g.neighbours[i] {
		if g.weight[j] > 0 && g.member[j] != g.stamp {
			neighbours, s.external, s.hash = append(neighbours, j), s.external+g.weight[j], s.hash+int(j)
		}
	}
	elements = append(elements, pivot)
	g.elements[i], g.neighbours[i] = elements, neighbours
	return s
}

// mergeTwins relies on the lists being in one order: elements by age, and neighbours ascending.
func (g *minimumDegree) mergeTwins(signatures []signature) {
	slices.SortFunc(signatures, func(a, b signature) int { return cmp.Or(a.hash-b.hash, int(a.unknown-b.unknown)) })
	for at, s := range signatures {
		i := s.unknown
		for next := at + 1; g.weight[i] > 0 && next < len(signatures) && signatures[next].hash == s.hash; next++ {
			if j := signatures[next].unknown; g.weight[j] > 0 && slices.Equal(g.elements[i], g.elements[j]) && slices.Equal(g.neighbours[i], g.neighbours[j]) {
				g.weight[i], g.weight[j] = g.weight[i]+g.weight[j], 0
				g.merged[i] = append(append(g.merged[i], j), g.merged[j]...)
			}
		}
	}
}
