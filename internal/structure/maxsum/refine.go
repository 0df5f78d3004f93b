package maxsum

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/dd"
)

// A feature such as a timestamp has a penalty that is tiny beside the terms of its correlation. No
// vector of float64 meets such a constraint, and dividing all duals by the excess would leave nothing of
// the bound. But a minute move of the duals that lie inside their ranges does meet it. That move is found
// and kept in extended precision, as the least in the norm that weighs each dual by its own size:
//
//	δ = L·A·v,  with  AᵀLA·v = −violation,
//
// where A has the columns whose constraints are held, and L lets each piece of a block trade with the
// piece that has the largest dual, at the weight of its own.

const (
	// delicateShare is the penalty, as a share of its correlation's terms, below which a feature is
	// refined. Above it, the ten digits that a solver gives are enough for a gap of 1e-4.
	delicateShare = 1e-6
	// harmlessExcess is what scaling may cost the bound before refining is worth its time.
	harmlessExcess = 1e-7
	// mostDelicate weights, and mostProducts in forming their system, keep a round near a tenth of a second.
	mostDelicate, mostProducts = 500, 30_000_000
	// Near an optimum about one block can move for each weight. Far from it all can, and a bound is not worth their time.
	leastInside, insidePerWeight = 1000, 10
	// mostRounds bounds the search for the constraints to hold. It mostly takes two or three.
	mostRounds = 8
	// freeShare is the share of its terms that the correlation of a free weight may keep.
	freeShare = 1e-24
)

// refinement is duals in extended precision, with the correlations of the delicate features.
type refinement struct {
	*Program
	y []dd.Float
	// features lists the delicate ones, and place gives each feature's position there, or −1.
	features, place []int
	// correlations has Width entries for each of those, and terms the size of their terms.
	correlations []dd.Float
	terms        []float64
	// unknown numbers the correlations that are held, and is −1 for the others.
	unknown []int
	held    int
	// inside lists the blocks whose duals can move, the most mobile first.
	inside []int
	row    dd.Vector
}

// refine returns nil if no delicate constraint is broken.
func (s *proof) refine(y []float64, dualNorm float64) *refinement {
	features := s.delicateFeatures(dualNorm)
	if features == nil || s.program.Classes == 2 && len(y) > mostRefined {
		return nil
	}
	p := s.program
	r := &refinement{
		Program: p, y: dd.Widen(y), features: features, place: slices.Repeat([]int{-1}, p.Features()),
		correlations: make([]dd.Float, len(features)*p.Width()), unknown: slices.Repeat([]int{-1}, len(features)*p.Width()),
	}
	for at, j := range features {
		r.place[j], r.terms = at, append(r.terms, s.norms[j]*dualNorm)
	}
	for i := range p.Label {
		r.addCorrelations(i, r.y[i*(p.Classes-1):])
	}
	r.findInside()
	for round := 0; round < mostRounds && r.hold(); round++ {
		if r.project(s.ctx) != nil {
			break
		}
	}
	return r
}

// delicateFeatures returns the features whose penalties are least beside their terms, if one of them
// breaks its constraint.
func (s *proof) delicateFeatures(dualNorm float64) (features []int) {
	p, broken := s.program, false
	width, rounding := p.Width(), dd.SumRounding(len(p.Label))*dualNorm
	for j, penalty := range p.Penalty {
		if penalty < delicateShare*s.norms[j]*dualNorm {
			features = append(features, j)
			largest := floats.Norm(s.correlations[j*width:][:width], math.Inf(1)) + rounding*s.norms[j]
			broken = broken || penalty > 0 && largest > (1+harmlessExcess)*penalty
		}
	}
	if !broken {
		return nil
	}
	slices.SortStableFunc(features, func(a, b int) int { return cmp.Compare(p.Penalty[a]/s.norms[a], p.Penalty[b]/s.norms[b]) })
	return features[:min(len(features), max(2, mostDelicate/width))]
}

// addCorrelations adds what some duals of block i contribute.
func (r *refinement) addCorrelations(i int, y []dd.Float) {
	index, value := r.X.Row(i)
	for row, dual := range y[:r.Classes-1] {
		label, class := int(r.Label[i])-r.Fixed(), int(r.Class(i, row))-r.Fixed()
		for e := 0; e < len(index) && dual.Hi != 0; e++ {
			if at := r.place[index[e]]; at >= 0 {
				own := r.correlations[at*r.Width():]
				if label >= 0 {
					own[label] = own[label].AddMul(dual, dd.From(value[e]))
				}
				if class >= 0 {
					own[class] = own[class].AddMul(dual, dd.From(-value[e]))
				}
			}
		}
	}
}

// pieceDuals returns the dual of every class of block i, the label's included, and the largest's class.
func (r *refinement) pieceDuals(i int) (duals []float64, top int) {
	duals = dd.Round(r.y[i*(r.Classes-1):][:r.Classes-1])
	rest := r.Cost[i] - floats.Sum(duals)
	if rest < roundingAllowance*r.Cost[i] {
		rest = 0
	}
	duals = slices.Insert(duals, int(r.Label[i]), rest)
	return duals, floats.MaxIdx(duals)
}

func (r *refinement) findInside() {
	mobility, products := make([]float64, len(r.Label)), make([]int, len(r.Label))
	for i := range r.Label {
		duals, top := r.pieceDuals(i)
		duals[top] = 0
		if mobility[i] = floats.Sum(duals); mobility[i] > 0 {
			index, _ := r.X.Row(i)
			entries := 2 * min(len(index), len(r.features))
			r.inside, products[i] = append(r.inside, i), floats.Count(func(y float64) bool { return y > 0 }, duals)*entries*entries/2
		}
	}
	slices.SortStableFunc(r.inside, func(a, b int) int { return cmp.Compare(mobility[b], mobility[a]) })
	total := 0
	for at, i := range r.inside {
		if total += products[i]; total > mostProducts || at >= max(leastInside, insidePerWeight*len(r.correlations)) {
			r.inside = r.inside[:at]
			return
		}
	}
}

// excess returns the ratio of a delicate feature's largest correlation to its penalty, or one if that is less.
func (r *refinement) excess(j int) float64 {
	at, largest := r.place[j], 0.0
	for _, g := range r.correlations[at*r.Width():][:r.Width()] {
		largest = max(largest, g.Abs())
	}
	if largest <= freeShare*r.terms[at] {
		return 1
	}
	return max(1, largest/r.Penalty[j])
}

// hold adds the broken constraints to those that are held, and reports whether there were any.
func (r *refinement) hold() (broken bool) {
	for c, g := range r.correlations {
		j := r.features[c/r.Width()]
		if g.Abs() > (1+harmlessExcess/2)*r.Penalty[j] && r.excess(j) > 1 || r.Penalty[j] == 0 && r.unknown[c] < 0 {
			broken = true
			if r.unknown[c] < 0 {
				r.unknown[c] = r.held
				r.held++
			}
		}
	}
	return broken
}

// heldRow returns the entries of block i in the held columns of each class, times that class's factor. They last until the next call.
func (r *refinement) heldRow(i int, factors []dd.Float) dd.Vector {
	index, value := r.X.Row(i)
	row := &r.row
	row.Index, row.Value = row.Index[:0], row.Value[:0]
	for class := r.Fixed(); class < r.Classes; class++ {
		for e := 0; e < len(index) && factors[class].Hi != 0; e++ {
			if at := r.place[index[e]]; at >= 0 && r.unknown[at*r.Width()+class-r.Fixed()] >= 0 {
				row.Append(r.unknown[at*r.Width()+class-r.Fixed()], factors[class].Scale(value[e]))
			}
		}
	}
	return *row
}

// eachPair calls visit with each piece of block i that can trade its dual with the top piece: its
// class, the top's, the weight of the pair, and the difference of their rows.
func (r *refinement) eachPair(i int, visit func(class, top int, weight float64, row dd.Vector)) {
	duals, top := r.pieceDuals(i)
	factors := make([]dd.Float, r.Classes)
	factors[top] = dd.From(1)
	for class, dual := range duals {
		if class != top && dual > 0 {
			factors[class] = dd.From(-1)
			visit(class, top, dual, r.heldRow(i, factors))
			factors[class] = dd.Float{}
		}
	}
}

// project moves the duals so that each held correlation shrinks by its feature's excess. One factor
// for all classes keeps their sum at zero, as it must be. If ctx ends, nothing moves.
func (r *refinement) project(ctx context.Context) error {
	system, v := dd.NewSymmetric(r.held), make([]dd.Float, r.held)
	for _, i := range r.inside {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.eachPair(i, func(_, _ int, weight float64, row dd.Vector) { system.AddOuter(weight, row) })
	}
	for c, u := range r.unknown {
		if u >= 0 {
			j := r.features[c/r.Width()]
			kept := 0.0
			if r.Penalty[j] > 0 {
				kept = 1 / r.excess(j)
			}
			v[u] = r.correlations[c].Scale(kept).Sub(r.correlations[c])
		}
	}
	if err := system.Factor(ctx); err != nil {
		return err
	}
	system.Solve(v)
	for _, i := range r.inside {
		r.move(i, v)
	}
	return nil
}

// move trades duals within block i, as far as keeps them all from falling below zero.
func (r *refinement) move(i int, v []dd.Float) {
	duals, _ := r.pieceDuals(i)
	changes := make([]dd.Float, r.Classes)
	r.eachPair(i, func(class, top int, weight float64, row dd.Vector) {
		var change dd.Float
		for e, u := range row.Index {
			change = change.AddMul(row.Value[e], v[u])
		}
		changes[class] = change.Scale(weight)
		changes[top] = changes[top].Sub(changes[class])
	})
	share := 1.0
	for class, change := range changes {
		if !(change.Hi >= -duals[class]) {
			share = min(share, (1-roundingAllowance)*duals[class]/-change.Hi)
		}
	}
	if !(share > 0) {
		return
	}
	changes = slices.Delete(changes, int(r.Label[i]), int(r.Label[i])+1)
	for row, change := range changes {
		changes[row] = change.Scale(share)
		r.y[i*(r.Classes-1)+row] = r.y[i*(r.Classes-1)+row].Add(changes[row])
	}
	r.addCorrelations(i, changes)
}
