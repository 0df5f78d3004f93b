package form

import (
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Units bring the entries, slopes and knots of a form near to one. All are powers of two, so nothing is rounded.
type Units struct {
	// Value has a unit for each argument. That of its slope is Objective over it.
	Value     []float64
	Objective float64
}

const (
	// denseLineEntries is the round number of non-zeros per row and column above which the geometric
	// passes are skipped. Among so many entries, the smallest says little of the scale.
	denseLineEntries = 50
	// negligibleEntry is a round floor on the smallest entry of a row or column, relative to its
	// largest, so that one tiny entry moves the scale by a factor of 1,000 at most.
	negligibleEntry = 1e-6
	// mostExponent keeps the product of two scales within the exponent range of a float64.
	mostExponent = 400
	// manyEntries is where further passes cost more than the iteration that they may save.
	manyEntries = 200_000
)

// FindUnits divides each row and column by the geometric mean of its extreme entries, and ends with Ruiz's passes,
// which bring the largest entry of each to one. It then divides the slopes and the knots by their geometric means.
func (f *Form) FindUnits(ctx context.Context, team *parallel.Team) Units {
	n := f.Weights()
	scale := slices.Repeat([]float64{1}, f.Funcs.Len())
	// Each entry is a pass. A few are enough, since the scales are rounded.
	geometric := []bool{true, true, false, false, false}
	if f.A.NonZeros() > denseLineEntries*len(scale) {
		geometric = []bool{false, false}
	} else if f.A.NonZeros() > manyEntries {
		geometric = []bool{true, false, false}
	}
	// Each thread has the extremes of the columns within its own rows. That pays only where columns are long.
	columns := make([][]extremes, min(team.Parts(f.A.NonZeros()), 1+f.A.NonZeros()/(2*n+1)))
	for part := range columns {
		columns[part] = make([]extremes, n)
	}
	eachRow := func(visit func(i int, columns []extremes)) {
		team.Split(f.Scores(), len(columns), func(part, from, to int) {
			for i := from; i < to && (i%256 > 0 || ctx.Err() == nil); i++ {
				visit(i, columns[part])
			}
		})
	}
	eachRow(func(i int, columns []extremes) { f.addRow(columns, i, 1) })
	for pass, byMean := range geometric {
		team.For(n, 4, func(from, to int) {
			for j := from; j < to; j++ {
				var column extremes
				for _, part := range columns {
					column, part[j] = extremes{max(column.least, part[j].least), max(column.most, part[j].most)}, extremes{}
				}
				scale[j] = column.scale(byMean)
			}
		})
		eachRow(func(i int, columns []extremes) {
			var row extremes
			index, value := f.A.Row(i)
			for p, j := range index {
				row.add(value[p] * scale[j])
			}
			if scale[n+i] = row.scale(byMean); pass < len(geometric)-1 {
				f.addRow(columns, i, scale[n+i])
			}
		})
	}
	for o := n; o < len(scale); o++ {
		scale[o] = 1 / scale[o]
	}
	return f.centre(scale)
}

func (f *Form) addRow(columns []extremes, i int, scale float64) {
	index, value := f.A.Row(i)
	for p, j := range index {
		columns[j].add(value[p] * scale)
	}
}

// extremes holds the bits of the largest magnitude, and the negated bits of the least that is not zero. Both are thus
// maxima of integers, which need no branch.
type extremes struct{ least, most uint64 }

func (e *extremes) add(v float64) {
	size := math.Float64bits(v) &^ (1 << 63)
	e.least, e.most = max(e.least, -size), max(e.most, size)
}

func (e extremes) scale(byMean bool) float64 {
	least, most := math.Float64frombits(-e.least), math.Float64frombits(e.most)
	if byMean {
		most *= math.Sqrt(max(least/most, negligibleEntry))
	}
	return powerOfTwo(-exponent(most))
}

// exponent returns the nearest whole logarithm of a magnitude, or zero if it has none.
func exponent(v float64) int {
	if v = math.Abs(v); !(v > 0 && v <= math.MaxFloat64) {
		return 0
	}
	return int(math.Float64bits(v*math.Sqrt2)>>52) - 1023
}

func powerOfTwo(exponent int) float64 {
	return math.Float64frombits(uint64(1023+max(-mostExponent, min(mostExponent, exponent))) << 52)
}

// typical counts, by exponent, the sizes that are neither zero nor infinite.
type typical struct {
	byExponent [2*mostExponent + 1]int
	count      int
}

func (t *typical) add(v float64) {
	if v != 0 && !math.IsInf(v, 0) {
		t.byExponent[mostExponent+max(-mostExponent, min(mostExponent, exponent(v)))]++
		t.count++
	}
}

// tailExponents is how far below the upper quartile a size may count. The tail of a histogram would set the unit otherwise.
const tailExponents = 16

// size returns the geometric mean.
func (t *typical) size() float64 {
	floor, seen, logs := math.MinInt, 0, 0.0
	for at, count := range slices.Backward(t.byExponent[:]) {
		if seen += count; 4*seen >= t.count {
			floor = max(floor, at-tailExponents)
		}
		logs += float64(count) * float64(max(at, floor)-mostExponent)
	}
	return powerOfTwo(int(math.Round(logs / float64(max(1, t.count)))))
}

// centre takes the knots of the weights into account only if the scores have none, since bounds are often loose.
func (f *Form) centre(unit []float64) Units {
	var slopes, sides, bounds typical
	for o, u := range unit {
		g, knots := f.Funcs.At(o), &sides
		if o < f.Weights() {
			knots = &bounds
		}
		slopes.add(g.Slope(0) * u)
		for k := range g.Knots() {
			knots.add(g.Knot(k) / u)
			slopes.add(g.Slope(k+1) * u)
		}
	}
	if sides.count == 0 {
		sides = bounds
	}
	kernel.Scale(unit, sides.size(), unit)
	return Units{unit, slopes.size() * sides.size()}
}
