package quantile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// design is a regression on independent columns, and on the rows that have some weight. The intercept is its first column.
// Beside one, a column with no zeros is centred, so that a date keeps its digits in a Gram matrix.
type design struct {
	x          *sparse.Matrix
	y, weights []float64
	// columns are the features of x, with the intercept after the data's last, and means what was taken from each.
	columns []int
	means   []float64
	// listed are the features to report, and place has the column of each feature, or −1 if the data does not determine it.
	listed, place []int
	collinear     []string
	// members lists the rows that are resampled together.
	members  [][]int
	settings solve.Settings
}

func (t *training) newDesign() (_ *design, err error) {
	features := len(t.data.Features)
	const copies = 4
	if err := memory.Check(copies*8*float64(features)*float64(features), "the covariance of all weights", "leave out the categories of many values"); err != nil {
		return nil, err
	}
	d := &design{settings: solve.Settings{Threads: t.Settings.Threads, Seed: t.Settings.Seed}, listed: t.listed(), place: slices.Repeat([]int{-1}, features+1)}
	rows := d.takeRows(t)
	if len(rows) <= len(d.listed) {
		return nil, fmt.Errorf("%d samples cannot measure the errors of %d coefficients; give more samples, or fewer features", len(rows), len(d.listed))
	}
	if t.Inference.Groups != nil && len(d.members) < 2 {
		return nil, errors.New("all samples are in one group, so no resample would differ; give more groups, or none")
	}
	if err := d.takeColumns(t, rows, d.listed); err != nil {
		return nil, err
	}
	independent, arbitrary := d.dependencies()
	if len(independent) == 0 {
		return nil, errors.New("every feature is zero, so there is no coefficient to measure; add an intercept")
	}
	for at, j := range d.listed {
		if arbitrary[at] {
			d.collinear = append(d.collinear, t.columnName(j))
		} else {
			d.place[j] = slices.Index(independent, j)
		}
	}
	return d, d.takeColumns(t, rows, independent)
}

func (t *training) listed() (columns []int) {
	categories, omitted := t.categories()
	for _, c := range categories {
		omitted = append(omitted, c.reference)
	}
	if !t.NoIntercept {
		columns = append(columns, len(t.data.Features))
	}
	for j := range t.data.Features {
		if !slices.Contains(omitted, j) {
			columns = append(columns, j)
		}
	}
	return columns
}

func (d *design) takeRows(t *training) (rows []int) {
	places := map[int]int{}
	for i, y := range t.data.Y {
		if t.weight(i) == 0 {
			continue
		}
		at := len(d.members)
		if groups := t.Inference.Groups; groups != nil {
			if _, seen := places[groups[i]]; !seen {
				places[groups[i]] = at
			}
			at = places[groups[i]]
		}
		if at == len(d.members) {
			d.members = append(d.members, nil)
		}
		d.members[at] = append(d.members[at], len(rows))
		rows, d.y, d.weights = append(rows, i), append(d.y, y), append(d.weights, t.weight(i))
	}
	return rows
}

func (d *design) grouped() bool { return len(d.members) < len(d.y) }

func (d *design) takeColumns(t *training, rows, columns []int) (err error) {
	place, row := slices.Repeat([]int{-1}, len(d.place)), operator.RowReader(t.data.Matrix())
	for at, j := range columns {
		place[j] = at
	}
	each := func(i int, visit func(at int, v float64)) {
		index, value := row(i)
		for p, j := range index {
			if place[j] >= 0 && value[p] != 0 {
				visit(place[j], value[p])
			}
		}
	}
	counts := make([]int, len(columns))
	d.columns, d.means = columns, make([]float64, len(columns))
	for _, i := range rows {
		each(i, func(at int, v float64) {
			counts[at], d.means[at] = counts[at]+1, d.means[at]+(v-d.means[at])/float64(counts[at]+1)
		})
	}
	for at, count := range counts {
		if count < len(rows) || t.NoIntercept {
			d.means[at] = 0
		}
	}
	var x operator.Builder
	for _, i := range rows {
		if !t.NoIntercept {
			x.Add(0, 1)
		}
		each(i, func(at int, v float64) { x.Add(at, v-d.means[at]) })
		x.EndRow()
	}
	d.x, err = x.Matrix(len(columns))
	return err
}

// gram returns Σ weight(i)·xᵢ·xᵢᵀ.
func (d *design) gram(weight func(i int) float64) *mat.SymDense {
	n := len(d.columns)
	upper := make([]float64, n*n)
	for i := range d.y {
		index, value := d.x.Row(i)
		for p, c := 0, weight(i); p < len(index) && c != 0; p++ {
			kernel.SparseAxpy(upper[int(index[p])*n:], c*value[p], index[p:], value[p:])
		}
	}
	return mat.NewSymDense(n, upper)
}

// dependentShare of a column's squared length, or less, lies outside the columns before it if it depends on them. A column
// takes part in that if it gives at least partShare of the length.
const dependentShare, partShare = 1e-12, 1e-5

// dependencies returns the features that depend on none before them, and marks the columns that take part in a dependency.
func (d *design) dependencies() (independent []int, arbitrary []bool) {
	gram := d.gram(func(int) float64 { return 1 })
	arbitrary = make([]bool, len(d.columns))
	var kept []int
	var factor [][]float64
	for at, j := range d.columns {
		row := make([]float64, len(kept), len(kept)+1)
		for k, other := range kept {
			row[k] = (gram.At(other, at) - kernel.Dot(factor[k][:k], row)) / factor[k][k]
		}
		if rest := gram.At(at, at) - kernel.Dot(row, row); rest > dependentShare*gram.At(at, at) {
			independent, kept, factor = append(independent, j), append(kept, at), append(factor, append(row, math.Sqrt(rest)))
			continue
		}
		// Solving back turns the row into the mix of kept columns that makes this one. Their means go to the intercept.
		constant, length := d.means[at], math.Sqrt(gram.At(at, at))
		for k := len(kept) - 1; k >= 0; k-- {
			row[k] /= factor[k][k]
			kernel.Axpy(row[:k], -row[k], factor[k])
			if constant -= row[k] * d.means[kept[k]]; kept[k] == 0 && d.columns[0] == len(d.place)-1 {
				row[k] += constant
			}
			arbitrary[kept[k]] = arbitrary[kept[k]] || math.Abs(row[k])*math.Sqrt(gram.At(kept[k], kept[k])) > partShare*length
		}
		arbitrary[at] = true
	}
	return independent, arbitrary
}

// uncentre turns the coefficients of the design into those of the data, in place.
func (d *design) uncentre(w []float64) { w[0] -= floats.Dot(w, d.means) }

// gap leaves a fit within a tenth of a standard error of its optimum.
func (d *design) gap() float64 { return min(1e-4, 0.01/float64(len(d.y))) }

// fit returns the solution of a loss, which is within the design's gap whatever tolerance it aims at.
func (d *design) fit(ctx context.Context, loss formulate.Pinball, settings solve.Settings) (*lp.Solution, error) {
	problem, err := formulate.Model{Terms: []formulate.Term{loss}}.Problem()
	if err != nil {
		return nil, err
	}
	solution, err := solve.Solve(ctx, problem, settings)
	switch {
	case err != nil:
		return nil, err
	case solution.Status == lp.Optimal || solution.Gap <= d.gap():
		solution.X = solution.X[:len(d.columns)]
		return solution, nil
	}
	return nil, fmt.Errorf("a fit for the standard errors ended %v, at a gap of %.1e; leave out columns that are nearly collinear", solution.Status, solution.Gap)
}
