package svm

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/solve"
)

// The default path has this many values, and ends at least this many times below its first.
const pathLength, pathRange = 20, 100

// Path trains a model for each λ, in falling order, each starting from an earlier one. With no values
// it takes twenty, evenly spaced in the logarithm, from one that zeroes every weight down to
// options.Lambda, or else to a hundredth of the first, or further if a telling feature is that much smaller than
// the largest. The time limit is for the whole path, which then
// ends with the model that was stopped.
func Path(ctx context.Context, data *datasets.Dataset, options Options, lambdas []float64) ([]*Model, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	t, err := newTraining(data, options)
	if err != nil {
		return nil, err
	}
	if lambdas, err = t.grid(options, lambdas); err != nil {
		return nil, err
	}
	return t.followInChains(ctx, options.Settings, lambdas)
}

// mostChains is small, since a start from further back is a worse one.
const mostChains = 2

// followInChains deals the values out in turn to chains that run side by side. A warm solve is too
// short to keep several threads busy.
func (t training) followInChains(ctx context.Context, settings solve.Settings, lambdas []float64) ([]*Model, error) {
	threads := parallel.Threads(settings.Threads)
	chains := min(threads, mostChains, len(lambdas))
	models, faults := make([]*Model, len(lambdas)), make([]error, chains)
	var running sync.WaitGroup
	for chain := range chains {
		var own []float64
		for at := chain; at < len(lambdas); at += chains {
			own = append(own, lambdas[at])
		}
		at, settings := chain, settings
		if settings.Threads = (threads + chain) / chains; chain > 0 {
			settings.Progress, settings.Log = nil, nil
		}
		running.Go(func() {
			faults[chain] = t.follow(ctx, settings, own, func(m *Model) error {
				models[at], at = m, at+chains
				return nil
			})
		})
	}
	running.Wait()
	if err := cmp.Or(faults...); err != nil {
		return nil, err
	}
	if first := slices.IndexFunc(models, (*Model).stopped); first >= 0 {
		models = models[:first+1]
	}
	return models, nil
}

// stopped reports a model whose training ran out of time or was cancelled.
func (m *Model) stopped() bool { return verdict.Stopped(m.summary.Status) }

func (t training) follow(ctx context.Context, settings solve.Settings, lambdas []float64, visit func(m *Model) error) error {
	path, err := solve.NewPath(settings)
	if err != nil {
		return err
	}
	defer path.Close()
	for point, err := range path.Follow(ctx, t.svm, lambdas) {
		if err != nil {
			return err
		}
		t.svm.Lambda = point.Lambda
		model := t.model(&point.Solution)
		if err := visit(model); err != nil || model.stopped() {
			return err
		}
	}
	return nil
}

func (t training) grid(options Options, given []float64) ([]float64, error) {
	if len(given) > 0 {
		return linear.Falling(given)
	}
	top, err := t.zeroingLambda()
	if err != nil {
		return nil, err
	}
	bottom := cmp.Or(options.Lambda, min(top/pathRange, t.span().Floor))
	if bottom >= top {
		return linear.Falling([]float64{bottom})
	}
	return linear.Falling(linear.Grid(top, bottom, pathLength))
}

// zeroingLambda returns a λ at which every weight is zero: the largest correlation of a feature with duals that are
// optimal for no weights.
func (t training) zeroingLambda() (float64, error) {
	// The measurements take the problem to be valid.
	if _, err := t.svm.Problem(); err != nil {
		return 0, err
	}
	samples, features := t.data.Matrix().Dims()
	k, row := t.svm.Classes, operator.RowReader(t.data.Matrix())
	sums, totals := make([]float64, features*k), make([]float64, k)
	for i := range samples {
		index, value := row(i)
		class, weight := t.svm.Class[i], linear.EntryOrOne(t.svm.SampleWeights, i)
		for p, j := range index {
			sums[int(j)*k+class] += weight * value[p]
		}
		totals[class] += weight
	}
	shares, width := t.nullShares(totals), t.layout().Width
	slopes := make([]float64, features*width)
	for j := range features {
		own := sums[j*k:][:k]
		for m := 0; m < width && slices.ContainsFunc(own, func(v float64) bool { return v != 0 }); m++ {
			slopes[j*width+m] = own[m] - kernel.Dot(shares[m*k:][:k], own)
		}
	}
	// At the very point, some weights could be anything.
	return cmp.Or(1.001*t.structure.Zeroing(width, slopes), 1), nil
}

// nullShares returns, for each class m, the share of its cost that a sample of each class has as the dual of m's piece.
// With no intercept the other classes share alike. With one, as much must flow into each class as out of it.
func (t training) nullShares(totals []float64) []float64 {
	k := len(totals)
	shares := make([]float64, k*k)
	for at := range shares {
		if at/k != at%k {
			shares[at] = 1 / float64(k-1)
		}
	}
	if !t.svm.Intercept {
		return shares
	}
	// Lay the classes round a circle, with the largest cut to the size of the rest. Each sends its weight to what lies opposite.
	flows, largest := slices.Clone(totals), floats.MaxIdx(totals)
	flows[largest] = min(flows[largest], floats.Sum(totals)-totals[largest])
	ends := floats.CumSum(make([]float64, k), flows)
	for at := range shares {
		m, class := at/k, at%k
		shares[at] = 0
		for _, shift := range []float64{-ends[k-1] / 2, ends[k-1] / 2} {
			if overlap := min(ends[m], ends[class]+shift) - max(ends[m]-flows[m], ends[class]-flows[class]+shift); overlap > 0 {
				shares[at] += overlap / totals[class]
			}
		}
	}
	shares[largest*k+largest] += 1 - flows[largest]/totals[largest]
	return shares
}
