package cli

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

// Units says how a linear model meets the origin and the units of its features.
type Units struct {
	Intercept, Scaled, Regression bool
	// Scaling tells the user how to scale.
	Scaling string
}

const (
	// The advice looks at advisedRows rows, and only at data of up to advisedFeatures, so that it takes a millisecond or two.
	// Wider data has ways of its own to make up a constant, and is seldom in mixed units.
	advisedRows, advisedFeatures = 1000, 100
	// unequalSpreads is the ratio of the largest deviation to the lower quartile at which scaling began to pay on public tables.
	unequalSpreads = 300
	// usefulIntercept is the share of a least-squares fit's error that an intercept must remove, and byChance how many
	// times what a useless feature removes.
	usefulIntercept, byChance = 0.04, 10
)

// AdviseOnUnits notes a missing intercept, or very unequal scales, if that is likely to cost accuracy.
func (o *Output) AdviseOnUnits(data *datasets.Dataset, units Units) {
	n, d := data.Matrix().Dims()
	if units.Intercept && units.Scaled || d == 0 || d > advisedFeatures || n < 2*d {
		return
	}
	x, y := sampleTable(data)
	ratio := spreadRatio(x)
	unequal := !units.Scaled && ratio >= unequalSpreads
	switch missed := !units.Intercept && interceptHelps(x, targets(y, units.Regression)); {
	case unequal && missed:
		o.Note(fmt.Sprintf("the model is likely to be more accurate with --intercept, and since the features' spreads differ %.0f-fold, if you %s", ratio, units.Scaling))
	case unequal:
		o.Note(fmt.Sprintf("the features' spreads differ %.0f-fold, so the penalty falls on the small ones; the model may be more accurate if you %s", ratio, units.Scaling))
	case missed:
		o.Note("the model has no intercept, and is likely to be more accurate with --intercept")
	}
}

// sampleTable returns evenly spaced rows, and their labels.
func sampleTable(data *datasets.Dataset) (*mat.Dense, []float64) {
	n, d := data.Matrix().Dims()
	rows, row := min(n, advisedRows), operator.RowReader(data.Matrix())
	x, y := mat.NewDense(rows, d, nil), make([]float64, rows)
	for at := range rows {
		index, value := row(at * n / rows)
		kernel.SparseAxpy(x.RawRowView(at), 1, index, value)
		y[at] = data.Y[at*n/rows]
	}
	return x, y
}

// spreadRatio leaves out constants, and indicators, whose unit is no accident.
func spreadRatio(x *mat.Dense) float64 {
	rows, d := x.Dims()
	var spreads []float64
	for j, column := 0, make([]float64, rows); j < d; j++ {
		mat.Col(column, j, x)
		if slices.Min(column) < slices.Max(column) && slices.ContainsFunc(column, func(v float64) bool { return v != 0 && v != 1 }) {
			spreads = append(spreads, stat.StdDev(column, nil))
		}
	}
	if slices.Sort(spreads); spreads == nil {
		return 1
	}
	return spreads[len(spreads)-1] / spreads[len(spreads)/4]
}

// targets has a column for each class, which is what a classifier's scores follow, or else the labels themselves.
func targets(y []float64, regression bool) *mat.Dense {
	classes := slices.Compact(slices.Sorted(slices.Values(y)))
	if regression || len(classes) > advisedFeatures {
		return mat.NewDense(len(y), 1, y)
	}
	t := mat.NewDense(len(y), len(classes), slices.Repeat([]float64{-1 / float64(len(classes))}, len(y)*len(classes)))
	for i, label := range y {
		m, _ := slices.BinarySearch(classes, label)
		t.RawRowView(i)[m]++
	}
	return t
}

// interceptHelps takes the features, and then a constant, out of the targets by Gram and Schmidt's method.
func interceptHelps(x, targets *mat.Dense) bool {
	const dependent = 1e-12
	rows, d := x.Dims()
	_, scores := targets.Dims()
	var basis [][]float64
	rest := func(v []float64) []float64 {
		for _, q := range basis {
			kernel.Axpy(v, -kernel.Dot(q, v), q)
		}
		return v
	}
	for j := range d {
		column := mat.Col(nil, j, x)
		before := kernel.Dot(column, column)
		if after := kernel.Dot(rest(column), column); after > dependent*before {
			kernel.Scale(column, 1/math.Sqrt(after), column)
			basis = append(basis, column)
		}
	}
	constant := rest(slices.Repeat([]float64{1}, rows))
	length, left, removed := kernel.Dot(constant, constant), 0.0, 0.0
	for m := range scores {
		errors := rest(mat.Col(nil, m, targets))
		along := kernel.Dot(errors, constant)
		left, removed = left+kernel.Dot(errors, errors), removed+along*along/length
	}
	return length > dependent*float64(rows) && removed > left*max(usefulIntercept, byChance/float64(rows-len(basis)))
}
