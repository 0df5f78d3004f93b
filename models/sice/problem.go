package sice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/covariance"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// problem is a data set with its matrix S.
type problem struct {
	Options
	x     *sparse.Matrix
	names []string
	// units is what each variable is divided by, and deviations its standard deviation.
	units, deviations []float64
	s                 *covariance.Matrix
	stated            *formulate.Precision
	solver            string
	// largestSize is the root of the largest diagonal entry of S.
	largestSize float64
	columns     []int
	warnings    []string
}

func newProblem(ctx context.Context, data *datasets.Dataset, options Options) (p *problem, err error) {
	if err := linear.Check(data); err != nil {
		return nil, err
	}
	p = &problem{Options: options}
	p.Settings.Tolerance = cmp.Or(p.Settings.Tolerance, solve.DefaultTolerance)
	p.takeVariables(data)
	_, d := p.x.Dims()
	if err := p.validate(d); err != nil {
		return nil, err
	}
	if p.Correlation != Pearson && d > 0 {
		p.x = p.Correlation.transformed(p.x, p.Settings.Threads)
	}
	if err := p.measure(); err != nil {
		return nil, err
	}
	p.adviseOnTails()
	if p.columns = slices.Compact(slices.Sorted(slices.Values(p.Columns))); p.Columns == nil {
		for j := range d {
			p.columns = append(p.columns, j)
		}
	}
	if p.Covariance {
		p.s = covariance.Given(p.x, p.units, p.Ridge)
		p.checkDefinite()
	} else if p.s, err = p.covarianceOf(ctx, nil); err != nil {
		return nil, err
	}
	if err := p.chooseRidge(ctx); err != nil {
		return nil, err
	}
	p.largestSize = slices.Max(p.s.Sizes)
	if p.stated, err = p.formulate(p.s); err != nil {
		return nil, err
	}
	return p, p.nameSolver()
}

// covarianceOf returns S for some of the samples.
func (p *problem) covarianceOf(ctx context.Context, rows []int32) (*covariance.Matrix, error) {
	x := p.x
	if rows != nil {
		var err error
		if x, err = operator.Rows(x, rows); err != nil {
			return nil, err
		}
	}
	s, err := covariance.New(x, p.unitsOf(x), p.Ridge)
	if err != nil {
		return nil, fmt.Errorf("the data overflows (%w); scale it down", err)
	}
	team := parallel.NewTeam(p.Settings.Threads)
	defer team.Close()
	// A solve that is cancelled still needs S, to measure how far off its result is.
	return s, s.Prepare(context.WithoutCancel(ctx), team, len(p.columns))
}

// unitsOf standardises a part of the samples on its own. In the units of all, one outlier would
// make a variance tiny on one side of a split and huge on the other, which favours no edges at all.
func (p *problem) unitsOf(x *sparse.Matrix) []float64 {
	if x == p.x || p.Unstandardized {
		return p.units
	}
	_, units, _ := covariance.Moments(x)
	for j, unit := range units {
		units[j] = cmp.Or(unit, p.units[j])
	}
	return units
}

// takeVariables names the variables. An index that LIBSVM text never uses is none.
func (p *problem) takeVariables(data *datasets.Dataset) {
	p.x, p.names = data.X, data.FeatureNames
	d := len(data.Features)
	if d > 0 && data.Features[d-1]-min(1, data.Features[0]) >= int64(d) {
		p.warnings = append(p.warnings, fmt.Sprintf("some indices up to %d do not occur, so the matrix is of the %d that do, and its comments give their indices", data.Features[d-1], d))
	}
	if p.names == nil {
		p.names = data.Numbering()
	}
}

// measure finds the units of the variables.
func (p *problem) measure() error {
	n, d := p.x.Dims()
	switch {
	case d == 0 || d == 1 && p.Method == Neighborhood:
		return fmt.Errorf("the data has %d variables, which is too few", d)
	case p.Covariance:
		if err := p.readDiagonal(); err != nil {
			return err
		}
	case n < 2:
		return errors.New("the data has fewer than two samples; give a row per sample, or say that it is a covariance matrix")
	default:
		_, p.deviations, _ = covariance.Moments(p.x)
	}
	var constant []int
	for j, deviation := range p.deviations {
		if math.IsInf(deviation, 0) || math.IsNaN(deviation) {
			return fmt.Errorf("the variance of %s overflows; scale the data down", p.names[j])
		}
		if deviation == 0 {
			constant = append(constant, j)
		}
	}
	if p.Covariance && len(constant) == d {
		return errors.New("the diagonal is zero, and it must hold the variances; for a correlation matrix, set it to 1")
	}
	if len(constant) > 0 {
		return fmt.Errorf("these variables are constant, and so have no precision: %s; leave them out with Options.Drop", listNames(p.names, constant))
	}
	if p.units = p.deviations; p.Unstandardized {
		p.units = slices.Repeat([]float64{1}, d)
	}
	return nil
}

// maxGiven is the order at which a given matrix takes 3.2 GB.
const maxGiven = 20_000

func (p *problem) readDiagonal() error {
	n, d := p.x.Dims()
	if n != d || d > maxGiven {
		return fmt.Errorf("a covariance matrix is square and of order %d at most, and this is %d × %d; give the samples, and leave out Options.Covariance", maxGiven, n, d)
	}
	for j := range d {
		if p.x.At(j, j) < 0 {
			return fmt.Errorf("the variance of %s is %v; a covariance matrix has none negative", p.names[j], p.x.At(j, j))
		}
		p.deviations = append(p.deviations, math.Sqrt(p.x.At(j, j)))
	}
	for i := range d {
		index, value := p.x.Row(i)
		for e, j := range index {
			if other := p.x.At(int(j), i); math.Abs(value[e]-other) > 1e-5*p.deviations[i]*p.deviations[j] {
				return fmt.Errorf("row %d, column %d is %v, but row %d, column %d is %v; a covariance matrix is symmetric", i+1, j+1, value[e], j+1, i+1, other)
			}
		}
	}
	return nil
}

func (p *problem) checkDefinite() {
	least, greatest := factor.Extremes(p.s.Order(), 200, p.s.Mul)
	if least < -1e-8*greatest {
		p.warnings = append(p.warnings, fmt.Sprintf("the input is indefinite, with an eigenvalue of %.3g, so it is no true covariance matrix; a ridge of that size mends it", least))
	}
}

// listNames names the first dozen of some variables.
func listNames(names []string, list []int) string {
	var shown []string
	for _, j := range list[:min(len(list), 12)] {
		shown = append(shown, names[j])
	}
	if more := len(list) - len(shown); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}
