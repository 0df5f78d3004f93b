package quantile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/solve"
)

const (
	// The first pilots resamples are solved whole, and show how far the fit moves at each row.
	pilots = 8
	// A row that lies more than bandReach such moves from the fit is expected to stay on its side.
	bandReach = 3
	// fewestResamples are worth reporting after a stop.
	fewestResamples = 20
)

// resampler solves the resamples of one quantile.
type resampler struct {
	*design
	quantile float64
	// sides is 1 for a row that is expected above every fit, −1 for one below, and 0 for the band between.
	sides []int8
	// fits has the coefficients of each resample that is solved.
	fits [][]float64
}

// bootstrap returns the deviation of each coefficient at each quantile, and how many resamples were solved before any stop.
func (d *design) bootstrap(ctx context.Context, quantiles []float64, resamples int) (deviations [][]float64, solved int, err error) {
	team := parallel.NewTeam(d.settings.Threads)
	defer team.Close()
	var all []*resampler
	for _, quantile := range quantiles {
		all = append(all, &resampler{design: d, quantile: quantile, sides: make([]int8, len(d.y)), fits: make([][]float64, resamples)})
	}
	faults, absent := make([]error, resamples), make([][]bool, resamples)
	run := func(from, to int) {
		team.Run(to-from, func(job, _ int) {
			at := from + job
			if faults[at] = ctx.Err(); faults[at] != nil {
				return
			}
			weights := d.draw(at)
			absent[at] = d.absent(weights)
			for q := 0; q < len(all) && faults[at] == nil; q++ {
				all[q].fits[at], faults[at] = all[q].solve(ctx, weights)
			}
		})
	}
	if run(0, min(pilots, resamples)); resamples > pilots && cmp.Or(faults...) == nil {
		for _, r := range all {
			r.findSides()
		}
		run(pilots, resamples)
	}
	if solved = slices.IndexFunc(all[len(all)-1].fits, func(fit []float64) bool { return fit == nil }); solved < 0 {
		solved = resamples
	} else if ctx.Err() == nil || solved < fewestResamples {
		return nil, 0, cmp.Or(faults...)
	}
	for _, r := range all {
		deviations = append(deviations, r.deviations(absent[:solved]))
	}
	return deviations, solved, nil
}

// draw returns the weights of a resample, which depend on nothing but its number and the seed.
func (d *design) draw(resample int) []float64 {
	weights, random := make([]float64, len(d.y)), sampling.NewSource(d.settings.Seed, resample)
	for range d.members {
		for _, i := range d.members[random.Below(len(d.members))] {
			weights[i] += d.weights[i]
		}
	}
	return weights
}

// absent marks the columns that are zero in a resample, as that of a rare value may be.
func (d *design) absent(weights []float64) []bool {
	absent, left := slices.Repeat([]bool{true}, len(d.columns)), len(d.columns)
	for i := 0; i < len(weights) && left > 0; i++ {
		index, _ := d.x.Row(i)
		for _, j := range index {
			if absent[j] && weights[i] > 0 {
				absent[j], left = false, left-1
			}
		}
	}
	return absent
}

func (r *resampler) deviations(absent [][]bool) []float64 {
	for _, fit := range r.fits[:len(absent)] {
		r.uncentre(fit)
	}
	deviations := make([]float64, len(r.columns))
	for j := range deviations {
		var values []float64
		for at, lacks := range absent {
			if !lacks[j] {
				values = append(values, r.fits[at][j])
			}
		}
		deviations[j] = stat.StdDev(values, nil)
	}
	return deviations
}

func (r *resampler) findSides() {
	var residuals [pilots]float64
	for i, y := range r.y {
		index, value := r.x.Row(i)
		for at := range residuals {
			residuals[at] = y - kernel.SparseDot(index, value, r.fits[at])
		}
		if mean, move := stat.MeanStdDev(residuals[:], nil); math.Abs(mean) > bandReach*move {
			r.sides[i] = int8(math.Copysign(1, mean))
		}
	}
}

// solve pools the rows on each side of the band into their mean, whose loss is no more than theirs. So its bound holds for the
// resample. Rows that have changed sides join the band, until they add less to the loss than the gap allows.
func (r *resampler) solve(ctx context.Context, weights []float64) ([]float64, error) {
	for sides := slices.Clone(r.sides); ; {
		loss, err := r.pool(weights, sides)
		if err != nil {
			return nil, err
		}
		solution, err := r.fit(ctx, loss, solve.Settings{Threads: 1, Seed: r.settings.Seed, Tolerance: r.gap()})
		if err != nil {
			return nil, err
		}
		excess := 0.0
		for i, side := range sides {
			if side == 0 || weights[i] == 0 {
				continue
			}
			index, value := r.x.Row(i)
			if miss := float64(side) * (kernel.SparseDot(index, value, solution.X) - r.y[i]); miss > 0 {
				sides[i], excess = 0, excess+weights[i]*miss
			}
		}
		if excess <= r.gap()*solution.Objective {
			return solution.X, nil
		}
	}
}

func (r *resampler) pool(weights []float64, sides []int8) (loss formulate.Pinball, err error) {
	var x operator.Builder
	var labels, totals [2]float64
	sums := [2][]float64{make([]float64, len(r.columns)), make([]float64, len(r.columns))}
	for i, weight := range weights {
		switch index, value := r.x.Row(i); {
		case weight == 0:
		case sides[i] == 0:
			x.AddAll(0, 1)(index, value)
			x.EndRow()
			loss.Y, loss.Weights = append(loss.Y, r.y[i]), append(loss.Weights, weight)
		default:
			side := (sides[i] + 1) / 2
			kernel.SparseAxpy(sums[side], weight, index, value)
			labels[side], totals[side] = labels[side]+weight*r.y[i], totals[side]+weight
		}
	}
	for side, total := range totals {
		if total > 0 {
			for j, sum := range sums[side] {
				x.Add(j, sum/total)
			}
			x.EndRow()
			loss.Y, loss.Weights = append(loss.Y, labels[side]/total), append(loss.Weights, total)
		}
	}
	loss.Quantile = r.quantile
	loss.X, err = x.Matrix(len(r.columns))
	return loss, err
}
