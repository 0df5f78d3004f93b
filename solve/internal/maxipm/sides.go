package maxipm

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// A side is a block of cost one whose pieces have rows of their own. Sides and their columns never leave the working set, and
// their barrier has the columns' μ. A hard side is multiplied by a price, which rises until its constraint holds.

// sides is those of a program, and the point on them. It is empty for a plain program.
type sides struct {
	*form.Sided
	restore func(form.Point) (x, y []float64)
	// held marks the weights that some side has, and column is each one's place in the working set.
	held   []bool
	column []int32
	// price, dual and curvature have an entry for each piece.
	price, dual, curvature []float64
	raises                 int
}

// SolveSided runs the method on a form that the monitor's problem has been compiled to.
func SolveSided(ctx context.Context, m *monitor.Monitor, sided *form.Sided, restore func(form.Point) (x, y []float64)) error {
	s := allocate(m, sided.Program)
	s.system.sides = sides{Sided: sided, restore: restore}
	s.startSides()
	s.start(nil)
	err := s.run(ctx)
	if err != nil && m.Offer(s.point()) {
		return nil
	}
	if errors.Is(err, factor.ErrNotFinite) {
		return verdict.ErrStalled
	}
	return err
}

func (d *sides) present() bool { return d.Sided != nil }

func (d *sides) holds(weight int) bool { return d.present() && d.held[weight] }

// each visits the sides with their ranges of pieces.
func (d *sides) each(visit func(b, lo, hi int)) {
	for b := 0; d.present() && b < len(d.Hard); b++ {
		visit(b, int(d.First[b]), int(d.First[b+1]))
	}
}

// startSides prices a constraint like the gradient that its weights have by chance.
func (s *solver) startSides() {
	d := &s.system.sides
	// A weight that no sample has, such as a magnitude under a budget, is taken to be of the others' size.
	typical := floats.Sum(s.norms) / float64(len(s.norms))
	for j, norm := range s.norms {
		if norm*norm <= 2*tinySquares {
			s.norms[j] = typical
		}
	}
	d.held, d.column = make([]bool, s.Weights()), make([]int32, s.Weights())
	d.price, d.dual, d.curvature = slices.Repeat([]float64{1}, len(d.Bias)), make([]float64, len(d.Bias)), make([]float64, len(d.Bias))
	d.each(func(b, lo, hi int) {
		gradient, size := 0.0, tiny
		for o := lo; o < hi; o++ {
			index, value := d.Rows.Row(o)
			for e, j := range index {
				d.held[j] = true
				gradient, size = gradient+s.meanCost*s.norms[int(j)/s.Width()]+s.Penalty[int(j)/s.Width()], size+math.Abs(value[e])
			}
		}
		for o := lo; o < hi; o++ {
			if d.dual[o] = 1 / float64(hi-lo); d.Hard[b] && gradient > 0 {
				d.price[o] = gradient / size
			}
		}
	})
}

func (s *system) placeSides() {
	for c := 0; s.sides.present() && c < len(s.set.columns); c++ {
		s.sides.column[s.weight(s.set.columns[c])] = int32(c)
	}
}

func (r *restriction) weight(col column) int { return int(col.feature)*r.Width() + int(col.lane) }

// mul returns each piece's row times the working weights.
func (d *sides) mul(dst, w []float64) []float64 {
	dst = csr.Resize(dst, len(d.price))
	for o := range dst {
		index, value := d.Rows.Row(o)
		sum := 0.0
		for e, j := range index {
			sum += value[e] * w[d.column[j]]
		}
		dst[o] = d.price[o] * sum
	}
	return dst
}

// subtractPull subtracts the transpose of mul.
func (d *sides) subtractPull(dst, y []float64) {
	for o, v := range y {
		index, value := d.Rows.Row(o)
		for e, j := range index {
			dst[d.column[j]] -= d.price[o] * v * value[e]
		}
	}
}

// laplacian returns L·(x + more). Either may be nil.
func (d *sides) laplacian(dst, x, more []float64) []float64 {
	if !d.present() {
		return nil
	}
	dst = kernel.Zeros(dst, len(d.price))
	if copy(dst, x); more != nil {
		kernel.Axpy(dst, 1, more)
	}
	d.each(func(_, lo, hi int) {
		curvature, own := d.curvature[lo:hi], dst[lo:hi]
		floats.AddConst(-own[floats.MaxIdx(curvature)], own)
		floats.AddConst(-floats.Dot(curvature, own)/floats.Sum(curvature), own)
		floats.Mul(own, curvature)
	})
	return dst
}

// addCurvature adds Σ dₒ·(rowₒ − mean)·(rowₒ − mean)ᵀ of each side. With the rows taken from that of the largest d, it is a sum
// of sparse squares less one square, and little cancels.
func (d *sides) addCurvature(matrix *factor.Cholesky, base []int32) {
	if !d.present() {
		return
	}
	var row, pull sparseSum
	row.value, pull.value = make([]float64, len(base)), make([]float64, len(base))
	d.each(func(_, lo, hi int) {
		reference := lo + floats.MaxIdx(d.curvature[lo:hi])
		for o := lo; o < hi; o++ {
			if o == reference {
				continue
			}
			row.add(d, base, o, 1)
			row.add(d, base, reference, -1)
			for _, c := range row.index {
				pull.addAt(c, d.curvature[o]*row.value[c])
			}
			row.moveSquare(matrix, d.curvature[o])
		}
		pull.moveSquare(matrix, -1/floats.Sum(d.curvature[lo:hi]))
	})
}

// sparseSum is a vector on the system's unknowns. Its index may repeat.
type sparseSum struct {
	index []int32
	value []float64
}

func (s *sparseSum) addAt(c int32, v float64) {
	if s.value[c] == 0 {
		s.index = append(s.index, c)
	}
	s.value[c] += v
}

func (s *sparseSum) add(d *sides, base []int32, piece int, sign float64) {
	index, value := d.Rows.Row(piece)
	for e, j := range index {
		c, v := d.column[j], sign*d.price[piece]*value[e]
		if s.addAt(c, v); base[c] >= 0 && base[c] != c {
			s.addAt(base[c], v)
		}
	}
	slices.Sort(s.index)
	s.index = slices.Compact(s.index)
}

// moveSquare adds a multiple of the vector's square to an upper triangle, and clears the vector.
func (s *sparseSum) moveSquare(matrix *factor.Cholesky, multiple float64) {
	slices.Sort(s.index)
	s.index = slices.Compact(s.index)
	for at, c := range s.index {
		row := matrix.Row(int(c))
		for _, other := range s.index[at:] {
			row[other] += multiple * s.value[c] * s.value[other]
		}
		s.value[c] = 0
	}
	s.index = s.index[:0]
}

// centreSides is centreBlocks for the sides.
func (s *solver) centreSides(c *centre, step float64) (objective, extra float64) {
	d, mu, logs := &s.system.sides, s.mu*s.columnShare, logSum{product: 1}
	if !d.present() {
		return 0, 0
	}
	c.sideSlack = d.mul(c.sideSlack, floats.AddScaledTo(make([]float64, len(s.set.w)), s.set.w, step, s.newton.dw))
	d.each(func(_, lo, hi int) {
		slack := c.sideSlack[lo:hi]
		kernel.Axpy(slack, d.price[lo], d.Bias[lo:hi])
		top := slices.Max(slack)
		lead := centralSlack(slack, top, mu)
		objective, extra = objective+top, extra+lead
		for o := range slack {
			slack[o] = (top - slack[o]) + lead
			logs.add(slack[o])
		}
	})
	return objective, extra - mu*logs.total()
}

// A constraint whose zero piece has under leastSlackShare of the dual has its price multiplied by priceGrowth. One that no point
// meets ends the run after mostRaises. All are heuristic.
const leastSlackShare, priceGrowth, mostRaises = 0.15, 4, 25

// moveSideDuals is moveDuals for the sides, and raises the prices that are too low.
func (s *solver) moveSideDuals() {
	d, raised := &s.system.sides, false
	d.each(func(b, lo, hi int) {
		dual := d.dual[lo:hi]
		for o, v := range dual {
			dual[o] = larger(v+s.newton.dSideDual[lo+o], dualFloor*v)
		}
		if floats.Scale(1/floats.Sum(dual), dual); d.Hard[b] && dual[0] < leastSlackShare {
			floats.Scale(priceGrowth, d.price[lo:hi])
			floats.Scale(1.0/priceGrowth, dual)
			dual[0], raised = 1-floats.Sum(dual[1:]), true
		}
	})
	if raised {
		if d.raises++; d.raises > mostRaises {
			s.lastIteration = 0
		}
		s.recentre(&s.centre, 0)
		s.objective = s.centre.objective
	}
}

// eachCone visits the sides that are least where their weights are zero, with the share of its dual that the Newton direction
// leaves to the piece that keeps least. That tends to one if they are zero at the optimum, and otherwise to nothing.
func (s *solver) eachCone(visit func(lo, hi int, kept float64)) {
	d := &s.system.sides
	d.each(func(_, lo, hi int) {
		cone, kept := hi-lo > 1, math.Inf(1)
		for o := lo; o < hi && cone; o++ {
			index, _ := d.Rows.Row(o)
			cone, kept = len(index) <= 1 && d.Bias[o] == 0, min(kept, 1+s.newton.dSideDual[o]/d.dual[o])
		}
		if cone {
			visit(lo, hi, kept)
		}
	})
}

// restoreSides returns a point of the program as one of the monitor's problem.
func (s *solver) restoreSides(x, y []float64, step, ofDuals *direction) (_, _ []float64) {
	d := &s.system.sides
	duals := slices.Clone(d.dual)
	if ofDuals != nil {
		floats.Add(duals, ofDuals.dSideDual)
	}
	if step != nil {
		s.eachCone(func(lo, hi int, kept float64) {
			for o := lo; o < hi && kept > 0.5; o++ {
				if index, _ := d.Rows.Row(o); len(index) > 0 && s.vanishes(int(d.column[index[0]])) {
					x[index[0]] = 0
				}
			}
		})
	}
	floats.Mul(duals, d.price)
	return d.restore(d.Point(s.monitor.Team, x, y, duals))
}

// Judging a point on the whole form costs as much as many iterations, so an offer waits until it is likely to pass: until the
// gap is offerShare of the tolerance, or has fallen by retryFall since a failure. Both are heuristic.
const offerShare, retryFall = 0.7, 5

// offerWithSides offers the affine weights with the central duals, once those are feasible. Affine duals would need mending.
func (s *solver) offerWithSides(gap float64) bool {
	late := gap <= lateShare*s.goal()
	if !late && (gap > offerShare*s.goal() || s.failures > 0 && retryFall*gap > s.failedGap) {
		return false
	}
	s.system.refine = true
	if s.aim(s.mu); !late && !s.keepsDualsFeasible() {
		return false
	}
	central := direction{dDual: slices.Clone(s.newton.dDual), dSideDual: slices.Clone(s.newton.dSideDual)}
	if s.aim(0); !s.decided(gap) {
		return false
	}
	if s.monitor.Offer(s.pointAfter(&s.newton, &central)) {
		return true
	}
	s.repriceSoon, s.failures, s.failedGap = true, s.failures+1, gap
	return false
}

// keepsDualsFeasible reports that the whole Newton step leaves every dual within its bounds.
func (s *solver) keepsDualsFeasible() bool {
	for c, col := range s.set.columns {
		if penalty := s.Penalty[col.feature]; penalty > 0 && math.Abs(s.set.subgradient[c]+s.newton.dg[c]) > penalty {
			return false
		}
	}
	return min(kernel.MinRatio(s.newton.dDual, s.set.dual), kernel.MinRatio(s.newton.dSideDual, s.system.sides.dual)) >= -1
}
