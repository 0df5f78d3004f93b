package quantile

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/models/internal/linear"
)

// The default path has this many values, and ends at least this many times below its first.
const pathLength, pathRange = 20, 1000

// Path trains a model for each λ, in falling order. With no values it takes twenty, evenly spaced in the
// logarithm, from one that zeroes every weight down to options.Lambda, or else to where every telling feature has
// entered. The time limit is for the whole path, which then ends with the model that was stopped.
func Path(ctx context.Context, data *datasets.Dataset, options Options, lambdas []float64) ([]*Model, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	if lambdas, err = t.grid(lambdas); err != nil {
		return nil, err
	}
	var models []*Model
	for _, lambda := range lambdas {
		model, err := t.fit(ctx, lambda)
		if err != nil {
			return nil, err
		}
		if models = append(models, model); ctx.Err() != nil {
			break
		}
	}
	return models, nil
}

// check reports a problem that cannot be stated, before anything is measured on it.
func (t *training) check() error {
	for _, stated := range t.state(t.Lambda, t.SampleWeights) {
		if _, err := stated.Problem(); err != nil {
			return err
		}
	}
	return nil
}

func (t *training) grid(given []float64) ([]float64, error) {
	if len(given) > 0 {
		return linear.Falling(given)
	}
	if err := t.check(); err != nil {
		return nil, err
	}
	top := 0.0
	for _, quantile := range t.Quantiles {
		top = max(top, t.zeroingLambda(quantile))
	}
	// At the very point, some weights could be anything.
	top = cmp.Or(1.001*top, 1)
	bottom := cmp.Or(t.Lambda, min(top/pathRange, t.span().Floor))
	if bottom >= top {
		return []float64{bottom}, nil
	}
	return linear.Falling(linear.Grid(top, bottom, pathLength))
}

func (t *training) weight(i int) float64 {
	if t.SampleWeights == nil {
		return 1
	}
	return t.SampleWeights[i]
}

// level returns a quantile of the labels.
func (t *training) level(quantile float64) float64 {
	sorted, weights := slices.Clone(t.data.Y), slices.Clone(t.SampleWeights)
	stat.SortWeighted(sorted, weights)
	return stat.Quantile(quantile, stat.Empirical, sorted, weights)
}

// zeroingLambda returns the largest correlation of a feature with duals that are optimal for no weights.
func (t *training) zeroingLambda(quantile float64) float64 {
	level, duals := 0.0, make([]float64, len(t.data.Y))
	if !t.NoIntercept {
		level = t.level(quantile)
	}
	tied := 0.0
	for i, y := range t.data.Y {
		if y == level {
			tied += t.weight(i)
		} else {
			duals[i] = t.weight(i) * pinball(quantile, y-level) / (y - level)
		}
	}
	// The samples at the level take up what the intercept needs.
	excess, pulls, row := floats.Sum(duals), make([]float64, len(t.data.Features)), operator.RowReader(t.data.Matrix())
	for i, dual := range duals {
		if t.data.Y[i] == level && !t.NoIntercept && tied > 0 {
			dual = -excess * t.weight(i) / tied
		}
		index, value := row(i)
		kernel.SparseAxpy(pulls, dual, index, value)
	}
	return t.structure.Zeroing(1, pulls)
}
