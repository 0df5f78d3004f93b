package ddsimplex

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// relabelled is a sum of maxima with each block's slack measured from the piece that is highest at a
// start. That piece joins the linear cost, so the slacks begin at zero, and the basis holds about as
// many columns as there are weights, however many blocks have a loss.
type relabelled struct {
	Program
	sum *maxsum.Program
	top []int32
}

func finishMaxSum(ctx context.Context, m *monitor.Monitor, p *maxsum.Program, start []float64) error {
	if err := checkEntries(2 * p.X.NonZeros() * (p.Classes - 1)); err != nil {
		return err
	}
	_, cols := p.Dims()
	weights := make([]float64, cols)
	// A run that has diverged leaves a point that is worse than no weights at all.
	if objective, _ := m.Best(); objective < p.LossAtZero() {
		copy(weights[:p.Weights()], start)
	}
	if floats.Count(func(w float64) bool { return w != 0 }, weights) > 2*maxOrder {
		return ErrTooLarge
	}
	// A second run starts from the first one's end, whose terms are a better guide to the widening.
	for range 2 {
		r, err := relabel(ctx, p, weights)
		if err != nil {
			return err
		}
		s := New(&r.Program, weights)
		err = s.Run(ctx, 0, m.Next)
		copy(weights[:p.Weights()], s.Vertex())
		// The certifier sets the slacks, so any weights will do, even those of a run that was cut short.
		if monitor.OfferWithBound(m, slices.Clone(weights), r.restoreDuals(s.Duals()), s.Bound()) {
			return nil
		}
		if err != nil && !errors.Is(err, ErrInfeasible) && !errors.Is(err, ErrUnbounded) {
			return err
		}
	}
	return verdict.ErrUnrepresentable
}

func relabel(ctx context.Context, p *maxsum.Program, weights []float64) (*relabelled, error) {
	inf := math.Inf(1)
	r := &relabelled{sum: p, top: make([]int32, len(p.Label))}
	r.Linear = make([]dd.Float, len(weights))
	for c := range p.Weights() {
		penalty := p.Penalty[c/p.Width()]
		r.Columns = append(r.Columns, piecewise.Func{Left: -penalty, Right: penalty, Lower: -inf, Upper: inf})
	}
	var rows []dd.Vector
	scores := make([]dd.Float, p.Classes)
	for i, cost := range p.Cost {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.PreciseScores(scores, i, weights)
		top := p.Label[i]
		for class, score := range scores {
			if scores[top].Less(score) {
				top = int32(class)
			}
		}
		r.top[i], r.Columns = top, append(r.Columns, piecewise.Func{Left: cost, Right: cost, Upper: inf})
		r.addLinear(i, top, cost)
		if slope := p.SlopeOf(i); slope != 0 {
			r.addLinear(i, p.Class(i, 0), slope)
		}
		for class := range int32(p.Classes) {
			if class != top {
				row := r.difference(i, top, class)
				row.Append(p.Weights()+i, dd.From(1))
				rows, r.RowLower, r.RowUpper = append(rows, row), append(r.RowLower, p.Bias(i, class)-p.Bias(i, top)), append(r.RowUpper, inf)
			}
		}
	}
	r.setMatrix(rows)
	return r, nil
}

// addLinear adds a multiple of one piece of block i to the objective.
func (r *relabelled) addLinear(i int, class int32, multiple float64) {
	r.Offset = r.Offset.Add(dd.Product(multiple, r.sum.Bias(i, class)))
	linear := r.difference(i, class, r.sum.Label[i])
	for e, c := range linear.Index {
		r.Linear[c] = r.Linear[c].AddMul(dd.From(multiple), linear.Value[e])
	}
}

// difference returns the coefficients of xᵢ·(w_a − w_b).
func (r *relabelled) difference(i int, a, b int32) (v dd.Vector) {
	p := r.sum
	index, value := p.X.Row(i)
	for e := 0; e < len(index) && a != b; e++ {
		if lane := int(a) - p.Fixed(); lane >= 0 {
			v.Append(int(index[e])*p.Width()+lane, dd.From(value[e]))
		}
		if lane := int(b) - p.Fixed(); lane >= 0 {
			v.Append(int(index[e])*p.Width()+lane, dd.From(-value[e]))
		}
	}
	return v
}

// restoreDuals returns the duals of the rows as given. The top piece has what the others leave of the cost.
func (r *relabelled) restoreDuals(duals []float64) []float64 {
	p := r.sum
	y := make([]float64, len(duals))
	for i, top := range r.top {
		others := duals[i*(p.Classes-1):][:p.Classes-1]
		byClass := slices.Insert(slices.Clone(others), int(top), max(0, p.Cost[i]-floats.Sum(others)))
		copy(y[i*(p.Classes-1):], slices.Delete(byClass, int(p.Label[i]), int(p.Label[i])+1))
		y[i*(p.Classes-1)] += p.SlopeOf(i)
	}
	return y
}
