package lift

import (
	"math"
	"math/bits"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// odd is 2⁶⁴ over the golden ratio, as in Fibonacci hashing.
const odd = 0x9e3779b97f4a7c15

// probe returns a number from 1 to 2 that looks random.
func probe(place int) float64 {
	high, low := bits.Mul64(uint64(place+1)*odd, odd)
	return math.Float64frombits(1023<<52 | (high^low)>>12)
}

// coarse returns the first eight digits of a number. The offset keeps round numbers away from the edges.
func coarse(v float64) uint64 { return (math.Float64bits(v) + 0x955555) >> 25 * odd }

// buckets is an open-addressed table of arguments by hash, which is at most half full.
type buckets struct {
	slots []bucket
	shift int
}

// bucket holds an argument plus one, zero if it is unused, or −1 if it has been emptied.
type bucket struct {
	hash     uint32
	argument int32
}

func newBuckets(size int) buckets {
	shift := bits.LeadingZeros64(uint64(2*size + 1))
	return buckets{make([]bucket, 1<<(64-shift)), shift}
}

// find returns the bucket of a hash.
func (b buckets) find(hash uint64) *bucket {
	for slot := int(hash * odd >> b.shift); ; slot = (slot + 1) & (len(b.slots) - 1) {
		if at := &b.slots[slot]; at.argument == 0 || at.hash == uint32(hash>>32) {
			at.hash = uint32(hash >> 32)
			return at
		}
	}
}

// worthHashing reports that enough has changed since a pass over the matrix to repay another, and notes this one.
func (p *program) worthHashing(last *int) bool {
	if *last >= 0 && p.changes-*last <= len(p.gone)/20 && (p.changes == *last || len(p.gone) > 1000) {
		return false
	}
	*last = p.changes
	return true
}

// joinParallelScores adds up the functions of scores that are multiples of each other: repeated samples, and the two
// sides of a range.
func joinParallelScores(p *program) {
	if !p.worthHashing(&p.hashedScores) {
		return
	}
	probes, left := make([]float64, p.weights), 0
	for o, gone := range p.gone {
		switch {
		case gone:
		case o < p.weights:
			probes[o] = probe(o)
		default:
			left++
		}
	}
	var pairs []pair
	seen := newBuckets(left)
	for o := p.weights; o < len(p.gone); o++ {
		if p.gone[o] || p.count[o] < 2 {
			continue
		}
		b := seen.find(p.hashScore(o, probes))
		if kept := int(b.argument) - 1; kept >= 0 {
			if ratio := p.ratio(kept, o, -1); ratio != 0 && p.add(&pairs, kept, o, ratio) {
				p.removeScore(o)
				continue
			}
		}
		b.argument = int32(o + 1)
	}
	p.records, p.hashedScores = append(p.records, sums(pairs)), p.changes
}

func (p *program) hashScore(score int, probes []float64) uint64 {
	index, value := p.row(score)
	sum := 0.0
	for e, j := range index {
		sum += value[e] * probes[j]
	}
	for j, first := range p.entries(score) {
		return coarse(sum/first) ^ coarse(probe(j))>>1
	}
	return 0
}

// joinSplitWeights is joinOppositeWeights for the pairs whose two parts cost the same.
func joinSplitWeights(p *program) {
	if p.worthHashing(&p.hashedParts) {
		p.joinOpposites(true)
		p.hashedParts = p.changes
	}
}

// joinOppositeWeights makes one weight of a positive and a negative part.
func joinOppositeWeights(p *program) {
	if p.worthHashing(&p.hashedWeights) {
		p.joinOpposites(false)
		p.hashedWeights = p.changes
	}
}

// part returns 1 for a function with a lower end and one price, −1 for one with only an upper end, and otherwise 0.
func part(g piecewise.Convex) (way, price float64) {
	least, most := g.Slopes()
	switch {
	case math.IsInf(least, 0) && (g.Knots() == 1 || g.Knots() == 2 && math.IsInf(most, 0)):
		return 1, g.Slope(1)
	case math.IsInf(most, 0) && g.Knots() == 1:
		return -1, least
	}
	return 0, 0
}

func (p *program) joinOpposites(samePrice bool) {
	ways, parts := make([]int8, p.weights), 0
	for j := range ways {
		if way, _ := part(p.funcs.At(j)); way != 0 && !p.gone[j] && p.count[j] > 0 {
			ways[j], parts = int8(way), parts+1
		}
	}
	if parts < 2 || !p.hasOpposedSigns(ways) {
		return
	}
	first, sum := p.probeColumns(ways)
	partner, seen, paired := make([]int32, p.weights), newBuckets(2*parts), false
	for j, way := range ways {
		if partner[j] = -1; way == 0 {
			continue
		}
		hash := coarse(sum[j] / first[j])
		if _, price := part(p.funcs.At(j)); samePrice {
			hash += coarse(math.Abs(price/first[j])) >> 1
		}
		own, opposite := hash, ^hash
		if float64(way)*first[j] < 0 {
			own, opposite = opposite, own
		}
		// Weights that wait for a partner are chained through partner, as −2 less the one before.
		if b := seen.find(opposite); b.argument > 0 {
			k := b.argument - 1
			b.argument, partner[k], partner[j], paired = waitingAfter(partner[k]), -1, k, true
		} else {
			b = seen.find(own)
			partner[j], b.argument = -1-max(0, b.argument), int32(j+1)
		}
	}
	if paired {
		p.joinPartners(partner, first)
	}
}

// waitingAfter returns what a bucket holds once its last weight, whose link is given, has left.
func waitingAfter(link int32) int32 {
	if link == -1 {
		return -1
	}
	return -1 - link
}

// hasOpposedSigns reports that two parts move some score in opposite ways, without which none are opposite.
func (p *program) hasOpposedSigns(ways []int8) bool {
	for o := p.weights; o < len(p.gone); o++ {
		up, down := false, false
		index, value := p.row(o)
		for e := 0; e < len(index) && !p.gone[o]; e++ {
			move := float64(ways[index[e]]) * value[e]
			if up, down = up || move > 0, down || move < 0; up && down {
				return true
			}
		}
	}
	return false
}

// probeColumns returns the first entry of each part, and its product with the probes.
func (p *program) probeColumns(ways []int8) (first, sum []float64) {
	first, sum = make([]float64, p.weights), make([]float64, p.weights)
	for o := len(p.gone) - 1; o >= p.weights; o-- {
		if p.gone[o] {
			continue
		}
		index, value := p.row(o)
		factor := probe(o)
		for e, j := range index {
			if ways[j] != 0 && value[e] != 0 {
				first[j], sum[j] = value[e], sum[j]+factor*value[e]
			}
		}
	}
	return first, sum
}

// joinPartners checks the pairs that the hash suggests, all in one pass, and joins those that hold.
func (p *program) joinPartners(partner []int32, first []float64) {
	scattered := make([]float64, p.weights)
	for o := p.weights; o < len(p.gone); o++ {
		if p.gone[o] {
			continue
		}
		index, value := p.row(o)
		for e, j := range index {
			scattered[j] = value[e]
			if k := partner[j]; k >= 0 && value[e] != 0 && !piecewise.Same(value[e]*first[k], scattered[k]*first[j]) {
				partner[j] = -1
			}
		}
		for _, j := range index {
			scattered[j] = 0
		}
	}
	var pairs []pair
	for j, k := range partner {
		if k >= 0 && p.count[j] == p.count[k] && p.convolve(&pairs, int(k), j, first[j]/first[k]) {
			p.gone[j] = true
			p.changes++
		}
	}
	for o := p.weights; o < len(p.gone) && len(pairs) > 0; o++ {
		p.count[o] = 0
		for range p.entries(o) {
			p.count[o]++
		}
	}
	p.records = append(p.records, convolutions(pairs))
}
