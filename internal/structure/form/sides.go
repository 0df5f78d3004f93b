package form

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/sparse"
)

// Sided is a form that is a multiclass hinge with ℓ₁ penalties, and some other terms on its weights: the sides. Each side is
// a maximum of affine pieces, so a constraint is one too, at a price that the engine must find.
type Sided struct {
	// Program may have any number of features with no penalty.
	*maxsum.Program
	// Side b has the pieces First[b] to First[b+1]. Each is a row of Rows, on the program's weights, plus its Bias.
	First []int32
	Rows  *sparse.Matrix
	Bias  []float64
	// Hard marks the sides that must be zero. The first piece of each is.
	Hard []bool
	// Point returns a point of the program, with a dual for each piece of the sides, as a complete point of the form.
	Point func(team *parallel.Team, x, y, duals []float64) Point
}

// sideReader lists the sides. Piece o is factor[o] times the score source[o], unless that is −1.
type sideReader struct {
	*classes
	Sided
	rows   operator.Unsorted
	source []int32
	factor []float64
}

// AsSided returns nil unless most of the form's entries are those of a multiclass hinge.
func (f *Form) AsSided() *Sided {
	r := &sideReader{classes: &classes{Form: f, Maxima: f.commonestMaxima(), bare: true}}
	if len(r.Levels) == 0 {
		return nil
	}
	if r.Program = r.program(); r.Program == nil {
		return nil
	}
	return r.read()
}

// Hinge is where a statement has written a multiclass hinge. The pieces of its samples are consecutive scores, class by
// class, and its weights are the first of the form.
type Hinge struct {
	*maxsum.Program
	FirstScore int
}

// AsSided is [Form.AsSided] with no search for the hinge, which the statement must have.
func (s *Statement) AsSided() *Sided {
	h, n := s.Hinge, s.Weights()
	c := &classes{Form: s.Form, Maxima: Maxima{Of: slices.Repeat([]int32{-1}, s.Scores())}, count: h.Classes, bare: true}
	c.class, c.feature, c.scale = slices.Repeat([]int32{-1}, n), make([]int32, n), slices.Repeat([]float64{1}, n)
	c.cost, c.terms, c.pieces = make([]float64, n), make([]float64, n), make([]classPiece, 0, len(h.Label)*h.Classes)
	for j := range h.Weights() {
		c.feature[j], c.class[j] = int32(j/h.Classes), int32(j%h.Classes)
	}
	for i, label := range h.Label {
		for range h.Classes {
			score := h.FirstScore + len(c.pieces)
			c.Of[score], c.pieces = int32(i), append(c.pieces, classPiece{score: int32(score), factor: h.Cost[i]})
		}
		index, value := h.X.Row(i)
		for p, feature := range index {
			j, term := int(feature)*h.Classes+int(label), h.Cost[i]*value[p]
			c.cost[j], c.terms[j] = c.cost[j]+term, c.terms[j]+math.Abs(term)
		}
	}
	rows := &maxsum.Operator{X: h.X, Label: h.Label, Classes: h.Classes}
	program := &maxsum.Program{Operator: rows, Cost: h.Cost, Penalty: make([]float64, h.Features())}
	return (&sideReader{classes: c, Sided: Sided{Program: program}}).read()
}

// read adds everything but the hinge as sides.
func (r *sideReader) read() *Sided {
	f := r.Form
	if !r.placeOthers() {
		return nil
	}
	r.First = []int32{0}
	r.readWeightFuncs()
	r.readScores()
	if r.Rows, _ = r.rows.Matrix(r.Program.Weights()); r.Rows == nil {
		return nil
	}
	r.Point = func(team *parallel.Team, x, y, duals []float64) Point {
		point := r.point(r.Program, x, y)
		for o, i := range r.source {
			if i >= 0 {
				point.Slope[f.Weights()+int(i)] += r.factor[o] * duals[o]
			}
		}
		return r.complete(team, point)
	}
	return &r.Sided
}

// commonestMaxima returns those with the number of pieces that has most of the form's entries, if one has.
func (f *Form) commonestMaxima() Maxima {
	all := f.Maxima()
	pieces, entries := make([]int, len(all.Levels)), map[int]int{}
	for at, j := range all.Levels {
		pieces[at] = f.Funcs.At(int(j)).Knots()
	}
	for _, at := range all.Of {
		if at >= 0 {
			pieces[at]++
		}
	}
	count := 0
	for i, at := range all.Of {
		if index, _ := f.A.Row(i); at >= 0 {
			if entries[pieces[at]] += len(index); 2*entries[pieces[at]] > f.A.NonZeros() {
				count = pieces[at]
			}
		}
	}
	kept, place := Maxima{Of: slices.Clone(all.Of)}, slices.Repeat([]int32{-1}, len(pieces))
	for at, j := range all.Levels {
		if pieces[at] == count {
			place[at], kept.Levels = int32(len(kept.Levels)), append(kept.Levels, j)
		}
	}
	for i, at := range all.Of {
		if at >= 0 {
			kept.Of[i] = place[at]
		}
	}
	return kept
}

// placeOthers makes the weights that are in no hinge those of further features, which no sample has.
func (r *sideReader) placeOthers() bool {
	features, others := len(r.Penalty), 0
	for j, class := range r.class {
		if _, level := slices.BinarySearch(r.Form.Maxima().Levels, int32(j)); class < 0 && !level {
			r.feature[j], r.class[j], r.scale[j] = int32(features+others/r.count), int32(others%r.count), 1
			others++
		}
	}
	if others > 0 {
		start, index, value := r.X.Raw()
		r.Penalty = make([]float64, features+(others+r.count-1)/r.count)
		r.X, _ = sparse.New(len(r.Penalty), start, index, value)
	}
	return r.X != nil
}

// readWeightFuncs gives each feature the largest penalty that all its weights have. What is left of their functions is sides.
func (r *sideReader) readWeightFuncs() {
	funcs := make([]piecewise.Convex, len(r.class))
	r.Penalty = slices.Repeat([]float64{math.Inf(1)}, len(r.Penalty))
	for j, class := range r.class {
		if class < 0 {
			continue
		}
		funcs[j] = r.tilted(j, r.Funcs.At(j), r.cost[j], r.cost[j])
		left, right := 0.0, 0.0
		if funcs[j].Clamp(0) == 0 {
			left, right = funcs[j].Subgradients(0)
		}
		r.Penalty[r.feature[j]] = min(r.Penalty[r.feature[j]], max(0, min(-left, right))/math.Abs(r.scale[j]))
	}
	for feature, penalty := range r.Penalty {
		if math.IsInf(penalty, 1) {
			r.Penalty[feature] = 0
		}
	}
	for j, g := range funcs {
		if g != nil {
			penalty := r.Penalty[r.feature[j]] * math.Abs(r.scale[j])
			r.addFunc(r.tilted(j, g, penalty, -penalty), -1, []int32{int32(j)}, []float64{1})
		}
	}
}

// tilted adds to a weight's slopes below zero and above it, and clears those that the rounding of its cost has left.
func (r *sideReader) tilted(j int, g piecewise.Convex, below, above float64) piecewise.Convex {
	g = slices.Clone(g)
	for k := range g.Knots() + 1 {
		shift := above
		if from, _ := g.Segment(k); from < 0 {
			shift = below
		}
		if g[2*k] += shift; math.Abs(g[2*k]) <= cancelled*(r.terms[j]+math.Abs(shift)) {
			g[2*k] = 0
		}
	}
	return g
}

func (r *sideReader) readScores() {
	all := r.Form.Maxima()
	pieces := make([][]int, len(all.Levels))
	for i, at := range all.Of {
		if index, value := r.A.Row(i); at < 0 {
			r.addFunc(r.Score(i), int32(i), index, value)
		} else if r.Of[i] < 0 {
			pieces[at] = append(pieces[at], i)
		}
	}
	for at, level := range all.Levels {
		if pieces[at] == nil {
			continue
		}
		g := r.Funcs.At(int(level))
		price := g.Slope(int(Pressure(g)+1) / 2 * g.Knots())
		for _, i := range pieces[at] {
			index, value := r.A.Row(i)
			factor := -price / r.A.At(i, int(level))
			r.addPiece(int32(i), factor, -factor*r.Score(i).Knot(0), index, value)
		}
		if !g.Linear() {
			r.addPiece(-1, 0, price*g.Knot(0), nil, nil)
		}
		r.endSide(false)
	}
}

// addFunc adds a function of a row: one side for its segments, and one for the ends of its domain.
func (r *sideReader) addFunc(g piecewise.Convex, source int32, index []int32, value []float64) {
	var slopes []float64
	for k := range g.Knots() + 1 {
		if slope := g.Slope(k); !math.IsInf(slope, 0) && !slices.Contains(slopes, slope) {
			slopes = append(slopes, slope)
		}
	}
	if slices.ContainsFunc(slopes, func(slope float64) bool { return slope != 0 }) {
		for _, slope := range slopes {
			r.addPiece(source, slope, g.Minimum(slope), index, value)
		}
		r.endSide(false)
	}
	if g.Finite() {
		return
	}
	r.addPiece(-1, 0, 0, nil, nil)
	lower, upper := g.Domain()
	if !math.IsInf(lower, 0) {
		r.addPiece(source, -1, lower, index, value)
	}
	if !math.IsInf(upper, 0) {
		r.addPiece(source, 1, -upper, index, value)
	}
	r.endSide(true)
}

// addPiece leaves out the row's level.
func (r *sideReader) addPiece(source int32, factor, bias float64, index []int32, value []float64) {
	for p, j := range index {
		if class := r.class[j]; class >= 0 && factor != 0 {
			r.rows.Add(int(r.feature[j])*r.count+int(class), factor*value[p]/r.scale[j])
		}
	}
	r.rows.EndRow()
	r.source, r.factor, r.Bias = append(r.source, source), append(r.factor, factor), append(r.Bias, bias)
}

func (r *sideReader) endSide(hard bool) {
	r.First, r.Hard = append(r.First, int32(len(r.Bias))), append(r.Hard, hard)
}
