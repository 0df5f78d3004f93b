package lift

import (
	"iter"
	"slices"

	"github.com/sparselp/sparselp/internal/machine/hugepage"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/sparse"
)

// program is a form while the rules work on it. Arguments keep their numbers, and the matrix is not copied: the
// entries of an argument that is gone, and entries of zero, are skipped.
type program struct {
	given   *form.Form
	weights int
	funcs   piecewise.Table
	// gone and count say of each argument whether it has been removed, and how many entries it has left.
	gone  []bool
	count []int32
	// rewritten has, for each score, its place in lines plus one, or zero if its row is as given.
	rewritten []int32
	lines     []line
	// The scores of weight j are listed[first[j]:first[j+1]] and added[j]. The lists are made when first needed.
	first  []int
	listed []int32
	added  map[int32][]int32

	records []record
	// changes counts the matches so far. The rules that hash the matrix note it, so as not to run in vain.
	changes, hashedScores, hashedParts, hashedWeights int
	// buffer and solved are scratch.
	buffer piecewise.Convex
	solved line
}

type line struct {
	index []int32
	value []float64
}

// A record undoes one sweep of a rule.
type record interface {
	undoValues(funcs *piecewise.Table, values []float64)
	undoSlopes(funcs *piecewise.Table, slopes []float64)
}

func newProgram(f *form.Form) *program {
	n := f.Funcs.Len()
	p := &program{
		given: f, weights: f.Weights(), funcs: f.Funcs.With(slices.Clone(f.Funcs.Spans)),
		gone: make([]bool, n), count: make([]int32, n), rewritten: make([]int32, f.Scores()),
		hashedScores: -1, hashedParts: -1, hashedWeights: -1, buffer: make(piecewise.Convex, piecewise.Room),
	}
	for i := range f.Scores() {
		index, value := f.A.Row(i)
		entries := len(index)
		for e, j := range index {
			if value[e] != 0 {
				p.count[j]++
			} else {
				entries--
			}
		}
		p.count[p.weights+i] = int32(entries)
	}
	return p
}

// row returns the stored entries of a score, by its number as an argument.
func (p *program) row(score int) (index []int32, value []float64) {
	if at := p.rewritten[score-p.weights]; at > 0 {
		return p.lines[at-1].index, p.lines[at-1].value
	}
	return p.given.A.Row(score - p.weights)
}

// entries yields the weights that a score still has.
func (p *program) entries(score int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		index, value := p.row(score)
		for e, j := range index {
			if !p.gone[j] && value[e] != 0 && !yield(int(j), value[e]) {
				return
			}
		}
	}
}

func (p *program) entry(score, weight int) float64 {
	index, value := p.row(score)
	if e, found := slices.BinarySearch(index, int32(weight)); found {
		return value[e]
	}
	return 0
}

// scoresOf returns the scores that have or once had a weight. Their entries may be zero, and they may be gone.
func (p *program) scoresOf(weight int) []int32 {
	if p.first == nil {
		p.listColumns()
	}
	scores := p.listed[p.first[weight]:p.first[weight+1]]
	if len(p.added) > 0 && len(p.added[int32(weight)]) > 0 {
		return slices.Concat(scores, p.added[int32(weight)])
	}
	return scores
}

// column yields the scores that a weight still has.
func (p *program) column(weight int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, o := range p.scoresOf(weight) {
			if !p.gone[o] {
				if a := p.entry(int(o), weight); a != 0 && !yield(int(o), a) {
					return
				}
			}
		}
	}
}

func (p *program) listColumns() {
	_, index, _ := p.given.A.Raw()
	// The counts sit two places up, so that filling leaves each start where it belongs.
	first := make([]int, p.weights+2)
	for _, j := range index {
		first[j+2]++
	}
	for j := range p.weights {
		first[j+2] += first[j+1]
	}
	listed := hugepage.Prefer(make([]int32, len(index)))
	for i := range p.rewritten {
		index, _ := p.given.A.Row(i)
		for _, j := range index {
			listed[first[j+1]] = int32(p.weights + i)
			first[j+1]++
		}
	}
	p.first, p.listed = first, listed
}

func (p *program) removeScore(score int) {
	for j := range p.entries(score) {
		p.count[j]--
	}
	p.gone[score] = true
	p.changes++
}

func (p *program) removeWeight(weight int) {
	for o := range p.column(weight) {
		p.count[o]--
	}
	p.gone[weight] = true
	p.changes++
}

// finish returns what is left as a form, which follows on from the given one.
func (p *program) finish(before *Lifted) *Lifted {
	if p.changes == 0 {
		return before
	}
	kept, spans := make([]int32, 0, len(p.gone)), make([]piecewise.Span, 0, len(p.gone))
	for o, gone := range p.gone {
		if !gone {
			kept, spans = append(kept, int32(o)), append(spans, p.funcs.Spans[o])
		}
	}
	left, records := &form.Form{A: p.matrix(kept), Funcs: p.funcs.With(spans)}, p.records
	undo := func(undoOne func(record, *piecewise.Table, []float64), numbers []float64) []float64 {
		all := make([]float64, before.Funcs.Len())
		for at, o := range kept {
			all[o] = numbers[at]
		}
		for _, r := range slices.Backward(records) {
			undoOne(r, &left.Funcs, all)
		}
		return all
	}
	// The functions are known up to constants, whose sum any one point reveals.
	origin := make([]float64, len(kept))
	for o := range origin {
		origin[o] = left.Funcs.At(o).Clamp(0)
	}
	left.Offset = before.Objective(undo(record.undoValues, origin))
	return before.then(left, func(team *parallel.Team, point form.Point) form.Point {
		team.For(2, before.Funcs.Len(), func(from, to int) {
			if from == 0 {
				point.Value = undo(record.undoValues, point.Value)
			}
			if to == 2 {
				point.Slope = undo(record.undoSlopes, point.Slope)
			}
		})
		return point
	})
}

// matrix returns the entries of the arguments that are kept.
func (p *program) matrix(kept []int32) *sparse.Matrix {
	weights, _ := slices.BinarySearch(kept, int32(p.weights))
	place, entries := slices.Repeat([]int32{-1}, p.weights), 0
	for at, j := range kept[:weights] {
		place[j], entries = int32(at), entries+int(p.count[j])
	}
	start := make([]int, 1, len(kept)-weights+1)
	index, value, n := hugepage.Prefer(make([]int32, entries)), hugepage.Prefer(make([]float64, entries)), 0
	for _, o := range kept[weights:] {
		columns, values := p.row(int(o))
		for e, j := range columns {
			if place[j] >= 0 && values[e] != 0 {
				index[n], value[n] = place[j], values[e]
				n++
			}
		}
		start = append(start, n)
	}
	// The entries are finite and in order.
	a, _ := sparse.New(weights, start, index, value)
	return a
}
