package maxipm

import (
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
)

// restriction is the matrix of a working set.
type restriction struct {
	*maxsum.Operator
	team *parallel.Team
	set  *workingSet

	whole *csr.Rows
	// narrow has every block but only the listed features, and x only the working blocks of that.
	narrow, x *csr.Rows
	features  []int32
	// local is each feature's column in narrow, or −1.
	local []int32
	// slot is each working column's place in a table with a row per listed feature.
	slot []int32

	narrowCopy csr.Columns
	shortCopy  csr.Rows
	// byFeature, scores and duals are scratch tables; duals stays zero outside the working pieces.
	byFeature, scores, duals []float64
}

func newRestriction(o *maxsum.Operator, team *parallel.Team) restriction {
	return restriction{Operator: o, team: team, whole: csr.View(o.X), local: slices.Repeat([]int32{-1}, o.Features())}
}

// denseForVector and denseForTable are the densities above which rows are stored dense. Dense rows
// multiply a vector several times faster than compressed ones, but not a table. Both are heuristic.
const denseForVector, denseForTable = 0.25, 0.8

// restrict copies out the matrix of a new working set.
func (r *restriction) restrict(set *workingSet) {
	r.set = set
	r.selectFeatures()
	stride := r.Stride()
	r.slot = csr.Resize(r.slot, len(set.columns))
	for c, col := range set.columns {
		r.slot[c] = r.local[col.feature]*int32(stride) + col.lane
	}
	denseAbove := denseForTable
	if stride == 1 {
		denseAbove = denseForVector
	}
	r.x = r.narrow
	if n := r.narrow.Len(); len(set.blocks) < n || float64(r.narrow.Stored()) > denseAbove*float64(n*r.narrow.Cols) {
		r.shortCopy.SelectRows(r.team, r.narrow, set.blocks, denseAbove)
		r.x = &r.shortCopy
	}
	r.byFeature = kernel.Zeros(r.byFeature, len(r.features)*stride)
	r.scores = kernel.Zeros(r.scores, len(set.blocks)*stride)
	r.duals = kernel.Zeros(r.duals, len(set.blocks)*stride)
}

// usedShare is the share of a matrix's features in use from which a narrower copy does not pay. Heuristic.
const usedShare = 0.75

// selectFeatures keeps the present copy as long as it has every working feature and few others.
func (r *restriction) selectFeatures() {
	if r.narrow != nil && r.featuresFit() {
		return
	}
	for _, j := range r.features {
		r.local[j] = -1
	}
	r.features = r.features[:0]
	for _, col := range r.set.columns {
		r.features = append(r.features, col.feature)
	}
	slices.Sort(r.features)
	r.features = slices.Compact(r.features)
	if float64(len(r.features)) >= usedShare*float64(len(r.local)) {
		r.features, r.narrow = csr.Resize(r.features, len(r.local)), r.whole
		for j := range r.features {
			r.features[j] = int32(j)
		}
	} else {
		r.narrowCopy.Select(r.team, r.whole, r.features)
		r.narrow = &r.narrowCopy.Rows
	}
	for place, j := range r.features {
		r.local[j] = int32(place)
	}
}

func (r *restriction) featuresFit() bool {
	used, distinct := make([]bool, len(r.features)), 0
	for _, col := range r.set.columns {
		j := r.local[col.feature]
		if j < 0 {
			return false
		}
		if !used[j] {
			used[j] = true
			distinct++
		}
	}
	return float64(distinct) >= usedShare*float64(len(r.features))
}

// table spreads a value per working column over a table with a row per listed feature.
func (r *restriction) table(w []float64) []float64 {
	clear(r.byFeature)
	for c, slot := range r.slot {
		r.byFeature[slot] = w[c]
	}
	return r.byFeature
}

// passWork, centringWork and targetWork are rough counts of the operations per piece in a pass over
// the blocks, in recentre and in towards. They only set the number of threads.
const passWork, centringWork, targetWork = 4, 6, 2

// eachBlock runs a pass over ranges of the working blocks.
func (r *restriction) eachBlock(pass func(from, to int)) {
	first := r.set.first
	r.team.SplitBy(len(r.set.blocks), r.team.Parts(passWork*len(r.set.class)), func(b int) int { return int(first[b]) },
		func(_, from, to int) { pass(from, to) })
}

// mul sets dst to the score of each piece under the weights w.
func (r *restriction) mul(dst, w []float64) {
	stride := r.Stride()
	r.x.Mul(r.team, r.scores, r.table(w), stride)
	first, class := r.set.first, r.set.class
	r.eachBlock(func(from, to int) {
		for b := from; b < to; b++ {
			if stride == 1 {
				dst[2*b], dst[2*b+1] = 0, r.scores[b]
				continue
			}
			for o := first[b]; o < first[b+1]; o++ {
				dst[o] = r.scores[b*stride+int(class[o])]
			}
		}
	})
}

// byBlock spreads a value per piece over a table with a row per working block.
func (r *restriction) byBlock(y []float64) []float64 {
	stride := r.Stride()
	first, class := r.set.first, r.set.class
	r.eachBlock(func(from, to int) {
		for b := from; b < to; b++ {
			if stride == 1 {
				r.duals[b] = y[2*b+1]
				continue
			}
			for o := first[b]; o < first[b+1]; o++ {
				r.duals[b*stride+int(class[o])] = y[o]
			}
		}
	})
	return r.duals
}

// mulT is the transpose of mul.
func (r *restriction) mulT(dst, y []float64) {
	r.x.MulT(r.team, r.byFeature, r.byBlock(y), r.Stride())
	for c, slot := range r.slot {
		dst[c] = r.byFeature[slot]
	}
}
