package form

import (
	"cmp"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// classes finds the multiclass hinge in a form whose scores are all pieces of maxima. It is written either as
//
//	maxₘ (1[m ≠ y] + x·wₘ) − x·w_y,   with the last term among the linear costs, or as
//	max(0, maxₘ≠ᵧ (1 + x·wₘ − x·w_y)),
//
// which becomes the first once the part that all rows share is taken out. A class is then a set of weights that share
// pieces, and the weights of one feature are those whose entries are in proportion.
type classes struct {
	*Form
	Maxima
	count int
	// bare says that only the loss is read. The weights then have no penalty, and cost is what the loss has added to each.
	bare bool
	// pieces has count of them for each maximum, and their entries are in index and value, in units of the objective.
	pieces []classPiece
	index  []int32
	value  []float64
	// cost is what is left of each weight's linear cost, and terms the size of what has been added to it.
	penalty, cost, terms []float64
	// class and feature place each weight in the program, where it is scale times as large.
	class, feature []int32
	scale          []float64
}

// classPiece is bias plus the entries from..to. It is factor times a score, or the floor if that is −1.
type classPiece struct {
	score        int32
	from, to     int
	factor, bias float64
}

func (f *Form) asClasses() *Losses {
	c := &classes{Form: f, Maxima: f.Maxima()}
	if len(c.Levels) == 0 || slices.Contains(c.Of, -1) {
		return nil
	}
	p := c.program()
	if p == nil {
		return nil
	}
	return &Losses{p, func(team *parallel.Team, s *lp.Solution) Point { return c.complete(team, c.point(p, s.X, s.Y)) }}
}

func (c *classes) program() *maxsum.Program {
	if !c.readWeights() || !c.readPieces() || !c.findClasses() {
		return nil
	}
	p := &maxsum.Program{Operator: &maxsum.Operator{Classes: c.count}}
	if !c.findLabels(p) || !c.findFeatures(p) || !c.findRows(p) {
		return nil
	}
	return p
}

func (c *classes) readWeights() bool {
	n := c.Weights()
	c.penalty, c.cost, c.terms, c.class = make([]float64, n), make([]float64, n), make([]float64, n), make([]int32, n)
	for _, j := range c.Form.Maxima().Levels {
		c.class[j] = -1
	}
	for j, class := range c.class {
		ok := class < 0 || c.bare
		if !ok {
			c.penalty[j], c.cost[j], ok = penaltyOf(c.Funcs.At(j))
			c.terms[j] = c.penalty[j]
		}
		if !ok {
			return false
		}
	}
	return true
}

func (c *classes) readPieces() bool {
	rows := make([][]int32, len(c.Levels))
	for i, at := range c.Of {
		if at >= 0 {
			rows[at] = append(rows[at], int32(i))
		}
	}
	c.count = len(rows[0]) + c.Funcs.At(int(c.Levels[0])).Knots()
	if c.count < 3 || c.count > c.Weights() || (c.Weights()-len(c.Levels))%c.count != 0 && !c.bare {
		return false
	}
	c.index, c.value = make([]int32, 0, c.A.NonZeros()), make([]float64, 0, c.A.NonZeros())
	uses, shared := make([]int, c.Weights()), make([]float64, c.Weights())
	for at, level := range c.Levels {
		if len(rows[at])+c.Funcs.At(int(level)).Knots() != c.count || !c.readMaximum(level, rows[at], uses, shared) {
			return false
		}
	}
	return true
}

// readMaximum adds the pieces of one level. Uses and shared are zero before and after.
func (c *classes) readMaximum(level int32, rows []int32, uses []int, shared []float64) bool {
	g := c.Funcs.At(int(level))
	price, floored := g.Slope(int(Pressure(g)+1)/2*g.Knots()), !g.Linear()
	first, _ := c.A.Row(int(rows[0]))
	if floored {
		other, _ := c.A.Row(int(rows[1]))
		for _, j := range slices.Concat(first, other) {
			uses[j]++
		}
		defer func() {
			for _, j := range slices.Concat(first, other) {
				uses[j], shared[j] = 0, 0
			}
		}()
	}
	for _, i := range rows {
		piece := classPiece{score: i, from: len(c.index), factor: -price / c.A.At(int(i), int(level))}
		index, value := c.A.Row(int(i))
		for p, j := range index {
			switch entry := piece.factor * value[p]; {
			case j == level:
			case uses[j] < 2:
				c.index, c.value = append(c.index, j), append(c.value, entry)
			case i == rows[0]:
				shared[j] = entry
			case !piecewise.Same(entry, shared[j]):
				return false
			}
		}
		piece.to, piece.bias = len(c.index), -piece.factor*c.Score(int(i)).Knot(0)
		if c.pieces = append(c.pieces, piece); floored && len(index) != 2*(piece.to-piece.from)+1 {
			return false
		}
	}
	if floored {
		c.addFloor(price*g.Knot(0), first, shared)
	}
	return true
}

func (c *classes) addFloor(bias float64, index []int32, shared []float64) {
	floor := classPiece{score: -1, from: len(c.index), bias: bias}
	for _, j := range index {
		if shared[j] != 0 {
			c.index, c.value, c.cost[j] = append(c.index, j), append(c.value, -shared[j]), c.cost[j]+shared[j]
		}
	}
	floor.to = len(c.index)
	c.pieces = append(c.pieces, floor)
}

// findClasses joins the weights that share a piece, and puts the pieces of each maximum in order of class.
func (c *classes) findClasses() bool {
	parent := sampling.Range(nil, c.Weights())
	root := func(j int32) int32 {
		for parent[j] != j {
			parent[j] = parent[parent[j]]
			j = parent[j]
		}
		return j
	}
	for _, piece := range c.pieces {
		if piece.from == piece.to {
			return false
		}
		first := root(c.index[piece.from])
		for _, j := range c.index[piece.from:piece.to] {
			if parent[j] != first {
				parent[root(j)] = first
			}
		}
	}
	// Samples that share no feature with the others number their classes for themselves.
	classOf := slices.Repeat([]int32{-1}, c.Weights())
	for pieces := range slices.Chunk(c.pieces, c.count) {
		sorted := make([]classPiece, c.count)
		for at, piece := range pieces {
			class := &classOf[root(c.index[piece.from])]
			if *class < 0 {
				*class = int32(at)
			}
			if sorted[*class].to > 0 {
				return false
			}
			sorted[*class] = piece
		}
		copy(pieces, sorted)
	}
	for j := range c.class {
		c.class[j] = classOf[root(int32(j))]
	}
	return true
}

// cancelled is the share of its terms that the rounding of a long sum may leave of a linear cost.
const cancelled = 1e-12

// findLabels takes the lowest piece for the label's, and checks that the linear costs are minus those pieces.
func (c *classes) findLabels(p *maxsum.Program) bool {
	for pieces := range slices.Chunk(c.pieces, c.count) {
		label := 0
		for m, piece := range pieces {
			if piece.bias < pieces[label].bias {
				label = m
			}
		}
		margin := pieces[(label+1)%c.count].bias - pieces[label].bias
		for m, piece := range pieces {
			if m != label && !(margin > 0 && piecewise.Same(margin, piece.bias-pieces[label].bias)) {
				return false
			}
		}
		for e := pieces[label].from; e < pieces[label].to; e++ {
			c.cost[c.index[e]] += c.value[e]
			c.terms[c.index[e]] += math.Abs(c.value[e])
		}
		p.Label, p.Cost = append(p.Label, int32(label)), append(p.Cost, margin)
	}
	for j, cost := range c.cost {
		if math.Abs(cost) > cancelled*c.terms[j] && !c.bare {
			return false
		}
	}
	return true
}

// findFeatures sorts the weights of each class by a random sum of their entries, which is the same for those of one feature.
func (c *classes) findFeatures(p *maxsum.Program) bool {
	first, sum, random := make([]float64, c.Weights()), slices.Clone(c.penalty), sampling.NewSource(1, 0)
	for pieces := range slices.Chunk(c.pieces, c.count) {
		factor := 1 + random.Float()
		for _, piece := range pieces {
			for e := piece.from; e < piece.to; e++ {
				j := c.index[e]
				if first[j] == 0 {
					first[j], sum[j] = c.value[e], math.Copysign(sum[j], c.value[e])
				}
				sum[j] += factor * c.value[e]
			}
		}
	}
	members := make([][]int32, c.count)
	for j, class := range c.class {
		if class >= 0 {
			members[class] = append(members[class], int32(j))
		}
	}
	features := slices.Clone(members[0])
	// The only feature with no penalty can be the intercept, which goes last.
	if free := slices.IndexFunc(features, func(j int32) bool { return c.penalty[j] == 0 }); free >= 0 && !c.bare {
		features, p.Intercept = append(slices.Delete(slices.Clone(features), free, free+1), features[free]), true
	}
	c.feature, c.scale = make([]int32, c.Weights()), make([]float64, c.Weights())
	for at, j := range features {
		c.feature[j], p.Penalty = int32(at), append(p.Penalty, c.penalty[j])
	}
	for _, weights := range members {
		if len(weights) != len(features) {
			return false
		}
		slices.SortStableFunc(weights, func(a, b int32) int { return cmp.Compare(sum[a]/first[a], sum[b]/first[b]) })
		for at, j := range weights {
			model := members[0][at]
			c.feature[j], c.scale[j] = c.feature[model], first[j]/first[model]
			if c.penalty[j] == 0 && !c.bare {
				c.scale[j] = first[j] / p.Cost[0]
			}
			// A large linear cost beside a penalty has rounded it.
			if math.Abs(c.penalty[j]-math.Abs(c.scale[j])*c.penalty[model]) > cancelled*c.terms[j] {
				return false
			}
		}
	}
	return len(features) > 0 && (c.bare || !slices.Contains(p.Penalty[:len(features)-1], 0))
}

// findRows takes each sample from its first piece, and checks that the others repeat it.
func (c *classes) findRows(p *maxsum.Program) bool {
	var rows operator.Unsorted
	row, last := make([]float64, len(p.Penalty)), len(p.Penalty)-1
	for i, cost := range p.Cost {
		pieces := c.pieces[i*c.count:][:c.count]
		for m, piece := range pieces {
			for e := piece.from; e < piece.to; e++ {
				j := c.index[e]
				if entry := c.value[e] / (c.scale[j] * cost); m == 0 {
					row[c.feature[j]] = entry
				} else if !piecewise.Same(entry, row[c.feature[j]]) || piece.to-piece.from != pieces[0].to-pieces[0].from {
					return false
				}
			}
		}
		if p.Intercept {
			if !piecewise.Same(row[last], 1) {
				return false
			}
			row[last] = 1
		}
		for _, j := range c.index[pieces[0].from:pieces[0].to] {
			rows.Add(int(c.feature[j]), row[c.feature[j]])
			row[c.feature[j]] = 0
		}
		rows.EndRow()
	}
	c.index, c.value = nil, nil
	p.X, _ = rows.Matrix(len(p.Penalty))
	return p.X != nil
}

// point returns the values of the weights and the slopes of the pieces.
func (c *classes) point(p *maxsum.Program, x, y []float64) Point {
	point, n := NewPoint(c.Funcs.Len()), c.Weights()
	for j, class := range c.class {
		if class >= 0 {
			point.Value[j] = x[int(c.feature[j])*c.count+int(class)] / c.scale[j]
		}
	}
	for i, label := range p.Label {
		duals, rest := y[i*(c.count-1):][:c.count-1], p.Cost[i]
		for _, dual := range duals {
			rest -= dual
		}
		for m, piece := range c.pieces[i*c.count:][:c.count] {
			dual := max(0, rest)
			if m != int(label) {
				dual = y[p.Row(i, int32(m))]
			}
			if piece.score >= 0 {
				point.Slope[n+int(piece.score)] = piece.factor * dual / p.Cost[i]
			}
		}
	}
	return point
}

func (c *classes) complete(team *parallel.Team, point Point) Point {
	c.Complete(team, point)
	c.Settle(c.Form.Maxima(), point.Value)
	return point
}
