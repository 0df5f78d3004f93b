package explicit

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// loss is one block with the rows that it came from. Its residual is margin less the weights' part of row.
type loss struct {
	row                  int
	margin, lower, upper float64
	// A positive residual is made up by raise, and a negative one by drop, each per unit of row.
	raise, drop slack
	// twin is the opposite row, which is ratio times this one, or −1.
	twin  int
	ratio float64
}

// primal is a problem in the primal form.
type primal struct {
	*columns
	problem *lp.Problem
	a       *sparse.Matrix
	// losses become blocks, and penalties are those on a single weight.
	losses, penalties []loss
}

func findPrimal(p *lp.Problem, a *sparse.Matrix) *Found {
	f := &primal{columns: sortColumns(p, a), problem: p, a: a}
	if f.columns == nil {
		return nil
	}
	twins := f.shareSlacks()
	if twins == nil {
		return nil
	}
	f.losses = make([]loss, 0, len(twins))
	for i, twin := range twins {
		if !f.addRow(i, twin) {
			return nil
		}
	}
	b := blocks{margin: make([]float64, 0, len(f.losses)), lower: make([]float64, 0, len(f.losses)), upper: make([]float64, 0, len(f.losses))}
	var rows operator.Builder
	rows.Reserve(f.entries)
	f.losses = slices.DeleteFunc(f.losses, f.becomesPenalty)
	for _, l := range f.losses {
		index, value := a.Row(l.row)
		for e, j := range index {
			if place := f.place[j]; place >= 0 {
				rows.Add(int(place), value[e])
			}
		}
		rows.EndRow()
		b.margin, b.lower, b.upper = append(b.margin, l.margin), append(b.lower, l.lower), append(b.upper, l.upper)
	}
	// The entries come from a valid matrix, in order.
	b.rows, _ = rows.Matrix(len(f.weights))
	found := arrange(b, f.penalty)
	if found != nil {
		found.restore = f.restore
	}
	return found
}

// twinning joins a row to the one with which it shares a slack. Ratio is the other's weights over its own.
type twinning struct {
	row   int
	ratio float64
}

// shareSlacks gives a shared slack to both its rows, which is right if they are opposite and cannot both need it.
// It returns the twin of each row whose two kinks are one, or nil if the problem has no such form.
func (f *primal) shareSlacks() []twinning {
	rows, cols := f.a.Dims()
	twins, first := slices.Repeat([]twinning{{row: -1}}, rows), make([]int, cols)
	for _, j := range f.shared {
		first[j] = -1
	}
	for i := 0; i < rows && len(f.shared) > 0; i++ {
		index, _ := f.a.Row(i)
		for _, j := range index {
			switch other := first[j] - 1; {
			case first[j] < 0:
				first[j] = i + 1
			case first[j] > 0 && !f.join(twins, other, i, int(j)):
				return nil
			}
		}
	}
	return twins
}

// proportional is the relative difference up to which two rows are multiples of each other, after rounding.
const proportional = 1e-14

func (f *primal) join(twins []twinning, one, two, column int) bool {
	ratio, ok := f.ratio(one, two)
	var sides [2]float64
	entries := [2]float64{f.a.At(one, column), f.a.At(two, column)}
	for k, i := range []int{one, two} {
		lower, upper := f.problem.RowBounds(i)
		if sides[k] = lower; entries[k] < 0 {
			sides[k], upper = upper, lower
		}
		ok = ok && math.IsInf(upper, 0) && !math.IsInf(sides[k], 0) && math.IsInf(min(f.raises[i].price, f.lowers[i].price), 0)
	}
	// The slack must be at least sides/entries − row·w/entries for each row. This is the second where the first is zero.
	overlap := (sides[1] - ratio*sides[0]) / entries[1]
	function, oneKink := piecewise.Column(f.problem, column), math.Abs(overlap) <= proportional*math.Abs(sides[1]/entries[1])
	if !ok || ratio*entries[0]/entries[1] >= 0 || !oneKink && (overlap > 0 || function.Lower < 0) {
		return false
	}
	function.Lower = 0
	f.addSlack(column, one, entries[0], function)
	f.addSlack(column, two, entries[1], function)
	if oneKink {
		twins[one], twins[two] = twinning{two, ratio}, twinning{one, 1 / ratio}
	}
	return true
}

// weightsOf returns the entries of a row in the weights.
func (f *primal) weightsOf(i int) (places []int32, values []float64) {
	index, value := f.a.Row(i)
	for e, j := range index {
		if f.place[j] >= 0 {
			places, values = append(places, f.place[j]), append(values, value[e])
		}
	}
	return places, values
}

func (f *primal) ratio(one, two int) (ratio float64, ok bool) {
	places, values := f.weightsOf(one)
	otherPlaces, others := f.weightsOf(two)
	if len(places) == 0 || !slices.Equal(places, otherPlaces) {
		return 0, false
	}
	ratio = others[0] / values[0]
	return ratio, slices.EqualFunc(values, others, func(v, other float64) bool { return math.Abs(other-ratio*v) <= proportional*math.Abs(other) })
}

// addRow adds the losses of a row, and reports false if nothing makes up for one of its sides.
func (f *primal) addRow(i int, twin twinning) bool {
	lower, upper := f.problem.RowBounds(i)
	l := loss{row: i, margin: lower, raise: f.raises[i], drop: f.lowers[i], twin: twin.row, ratio: twin.ratio}
	if twin.row >= 0 {
		if twin.row < i {
			return true
		}
		// The twin's slack, per unit of this row, stands in for the side that this row lacks.
		other := f.raises[twin.row]
		if math.IsInf(other.price, 0) {
			other = f.lowers[twin.row]
		}
		other.entry, other.price = other.entry/twin.ratio, other.price*math.Abs(twin.ratio)
		if math.IsInf(lower, 0) {
			lower, l.margin, l.raise = upper, upper, other
		} else {
			upper, l.drop = lower, other
		}
	}
	if !math.IsInf(lower, 0) {
		l.upper = l.raise.price
	}
	if !math.IsInf(upper, 0) {
		l.lower = -l.drop.price
	}
	if lower == upper {
		f.losses = append(f.losses, l)
	} else {
		above, below := l, l
		above.lower, below.upper, below.margin = 0, 0, upper
		above.drop, below.raise = slack{price: math.Inf(1)}, slack{price: math.Inf(1)}
		f.losses = append(f.losses, slices.DeleteFunc([]loss{above, below}, func(l loss) bool { return math.IsInf(l.margin, 0) })...)
		if !math.IsInf(upper-lower, 0) && (l.upper == 0 || l.lower == 0) {
			return false
		}
	}
	return l.upper > l.lower && !math.IsInf(l.upper-l.lower, 0)
}

// becomesPenalty takes a symmetric loss on one weight, with its kink at zero, for a penalty.
func (f *primal) becomesPenalty(l loss) bool {
	if index, _ := f.a.Row(l.row); l.margin != 0 || l.lower != -l.upper || len(index) > 4 {
		return false
	}
	places, values := f.weightsOf(l.row)
	if len(places) != 1 {
		return false
	}
	f.penalty[places[0]] += l.upper * math.Abs(values[0])
	f.penalties = append(f.penalties, l)
	return true
}

func (f *primal) restore(weights, residuals, duals []float64) (x, y []float64) {
	rows, cols := f.a.Dims()
	x, y = make([]float64, cols), make([]float64, rows)
	for place, w := range f.weights {
		if v := weights[place]; v < 0 && w.minus >= 0 {
			x[w.minus] = -v
		} else {
			x[w.plus] = v
		}
	}
	for at, l := range f.losses {
		f.settle(x, y, l, residuals[at], duals[at])
	}
	if len(f.penalties) > 0 {
		// Each penalty takes its share of what the losses pull on its weight.
		pulls := make([]float64, cols)
		f.a.MulT(pulls, y)
		for _, l := range f.penalties {
			places, values := f.weightsOf(l.row)
			share := pulls[f.weights[places[0]].plus] / f.penalty[places[0]]
			f.settle(x, y, l, -values[0]*weights[places[0]], -math.Copysign(l.upper, values[0])*max(-1, min(1, share)))
		}
	}
	return x, y
}

// settle sets the slack and the row duals of one loss.
func (f *primal) settle(x, y []float64, l loss, residual, dual float64) {
	switch {
	case residual > 0 && !math.IsInf(l.raise.price, 0):
		x[l.raise.column] += residual / l.raise.entry
	case residual < 0 && !math.IsInf(l.drop.price, 0):
		x[l.drop.column] += residual / l.drop.entry
	}
	if l.twin < 0 {
		y[l.row] += dual
		return
	}
	// The two duals pay the whole of the shared slack's cost, and together pull as the one does.
	own, other := l.upper, l.lower
	if lower, _ := f.problem.RowBounds(l.row); math.IsInf(lower, 0) {
		own, other = other, own
	}
	share := (dual - other) / (own - other)
	y[l.row], y[l.twin] = share*own, (1-share)*other/l.ratio
}
