package maxipm

import (
	"math"
	"slices"
)

// The rules by which pieces enter and leave are heuristic.
const (
	// bandWidth keeps a piece while its dual is at least 1/bandWidth of the typical one.
	bandWidth = 40
	// evenPieces is how many pieces may share a cost evenly before the band widens with their number.
	evenPieces = 3
	// keptMoves keeps a piece while so many of its last moves would bring it to the maximum.
	keptMoves = 1.5
	// returning is the share of either distance within which a piece comes back.
	returning = 0.2
	// narrowing is the least share of the band that remains from one pricing pass to the next.
	narrowing = 0.3
	// leastPerColumn and leastPieces are where pieces stop leaving: so many per column on the
	// weights' side, and so many in all on the blocks'.
	leastPerColumn, leastPieces = 5, 200
)

// mayDropPieces is false early on, and once the system costs little more than it must. The pieces
// that are then left hold the weights in place along directions in which the objective is flat.
func (s *solver) mayDropPieces() bool {
	least := s.keepPieces
	if s.system.onWeights {
		least = leastPerColumn * len(s.set.columns)
	}
	return s.mu < s.dropBelow && s.relativeGap() <= 1 && s.set.freeDuals() >= least
}

// selectPieces fills next and nextStatus with the pieces to go on with. It returns how many of
// them are new, and the loss that the working set has overlooked.
func (s *solver) selectPieces(next *workingSet) (added int, loss float64) {
	set, mayDrop := s.set, s.mayDropPieces()
	s.priceBlocks()
	typical := s.typicalShare()
	if last := s.band; mayDrop {
		s.band = max(bandWidth*s.mu/typical, last*narrowing)
	} else {
		s.band = bandWidth * s.mu / typical
	}
	team := s.monitor.Team
	parts := team.Parts(passWork * len(s.Label) * s.Classes)
	for len(s.pricers) < parts {
		s.pricers = append(s.pricers, &pricer{solver: s, score: make([]float64, s.Classes), last: make([]float64, s.Classes)})
	}
	team.Split(len(s.Label), parts, func(part, from, to int) {
		r := s.pricers[part]
		r.begin(mayDrop, typical)
		b, _ := slices.BinarySearch(set.blocks, int32(from))
		for i := from; i < to; i++ {
			if s.status[i] < 0 {
				r.selectInBlock(i, set.class[set.first[b]:set.first[b+1]], set.dual[set.first[b]:set.first[b+1]])
				b++
			} else if !r.staysOut(i) {
				r.selectInBlock(i, s.status[i:i+1], s.Cost[i:i+1])
			}
		}
	})
	next.clearPieces()
	for _, r := range s.pricers[:parts] {
		next.appendPieces(&r.kept)
		added, loss = added+r.added, loss+r.loss
	}
	return added, loss
}

// sampledBlocks is about how many blocks typicalShare reads, and typicalFactor scales their mean
// so that the share is one unless the duals are lopsided. Both are heuristic.
const sampledBlocks, typicalFactor = 2000, 3

// typicalShare returns the share of its cost that a block at a kink has off its largest dual.
// It is small when the classes separate, and the slacks that matter are then large for their μ.
func (s *solver) typicalShare() float64 {
	set, sum, squares := s.set, 0.0, 0.0
	for b := 0; b < len(set.blocks); b += 1 + len(set.blocks)/sampledBlocks {
		most := 0.0
		for _, dual := range set.dual[set.first[b]:set.first[b+1]] {
			most = larger(most, dual)
		}
		rest := 1 - most/s.Cost[set.blocks[b]]
		sum += rest
		squares += rest * rest
	}
	if squares <= 0 || sum <= 0 {
		return 1
	}
	return min(1, typicalFactor*squares/sum)
}

// pricer prices one thread's share of the blocks.
type pricer struct {
	*solver
	mayDrop bool
	typical float64
	// score and last are one block's scores at this pass and the one before.
	score, last []float64

	kept  workingSet
	added int
	loss  float64
}

func (r *pricer) begin(mayDrop bool, typical float64) {
	r.mayDrop, r.typical, r.added, r.loss = mayDrop, typical, 0, 0
	r.kept.clearPieces()
}

// mostReturns caps blockReturns, so that caution's shift cannot overflow.
const mostReturns = 20

// caution widens every margin of a block fourfold for each time that it has lost pieces too early.
func (r *pricer) caution(i int) float64 { return float64(int64(1) << (2 * r.blockReturns[i])) }

// staysOut is the quick test for the most common case: a block of two classes, far from its kink.
func (r *pricer) staysOut(i int) bool {
	if r.Classes != 2 {
		return false
	}
	gap := (r.scores[i] + float64(1-2*r.Label[i])*r.MarginOf(i)) * float64(2*r.status[i]-1)
	margin := returning * r.caution(i)
	r.nextStatus[i] = r.status[i]
	return gap*r.Cost[i] >= margin*r.band && gap >= margin*keptMoves*math.Abs(r.scores[i]-r.lastScores[i])
}

func (r *pricer) loadScores(i int) {
	if r.Classes == 2 {
		r.score[0], r.last[0], r.score[1], r.last[1] = 0, 0, r.scores[i], r.lastScores[i]
	} else {
		copy(r.score, r.scores[i*r.Stride():])
		copy(r.last, r.lastScores[i*r.Stride():])
	}
	r.score[r.Label[i]] -= r.MarginOf(i)
	r.last[r.Label[i]] -= r.MarginOf(i)
}

// selectInBlock keeps the pieces that lie near the one with the largest dual, or that are moving
// fast enough to get there.
func (r *pricer) selectInBlock(i int, classes []int32, dual []float64) {
	r.loadScores(i)
	lead := 0
	for o, v := range dual {
		if v > dual[lead] {
			lead = o
		}
	}
	kept, cost, caution := &r.kept, r.Cost[i], r.caution(i)
	// Where many pieces tie, each has a small dual and so a large slack.
	leading := min(cost, evenPieces*dual[lead])
	top, lastTop, near := r.score[classes[lead]], r.last[classes[lead]], caution*r.band/leading
	begin, o, missed, added := len(kept.class), 0, 0.0, r.added
	for m, score := range r.score {
		gap := top - score
		reach := larger(near, caution*keptMoves*math.Abs(gap-(lastTop-r.last[m])))
		if o < len(classes) && int(classes[o]) == m {
			held := !r.mayDrop || o == lead || r.costShare < 1 && classes[o] == r.Label[i]
			if held || gap <= reach || dual[o]*bandWidth*caution >= leading*r.typical {
				kept.addPiece(int32(m), dual[o])
			}
			o++
		} else if gap < returning*reach {
			kept.addPiece(int32(m), min(r.mu/larger(gap, tiny), dual[lead]/float64(r.Classes)))
			r.added++
			missed = larger(missed, -gap)
		}
	}
	if r.added > added {
		r.loss += missed * cost
		r.blockReturns[i] = min(r.blockReturns[i]+1, mostReturns)
	}
	r.nextStatus[i] = kept.closeBlock(i, begin, classes[lead], r.Label[i], cost)
}
