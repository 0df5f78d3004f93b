package sice

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/models/selection"
)

// InfeasibleError says that for some columns no β meets the constraint, as happens for a small λ
// when S is singular. Each has a checked certificate.
type InfeasibleError struct {
	// Columns counts from 0, and Names are theirs.
	Columns []int
	Names   []string
	// Lambda is the one that was asked for, and Smallest the least at which every column is feasible.
	Lambda, Smallest float64
	// Solver is the one that was asked to run.
	Solver string
}

func (e *InfeasibleError) Error() string {
	places := make([]int, len(e.Names))
	for p := range places {
		places[p] = p
	}
	// Rounding up keeps the printed value feasible.
	digit := math.Pow(10, math.Floor(math.Log10(e.Smallest))-6)
	works := strconv.FormatFloat(math.Ceil(e.Smallest/digit-1e-6)*digit, 'g', 7, 64)
	return fmt.Sprintf("%d columns are infeasible at lambda %g, since the matrix is singular, at least to rounding: %s; the smallest lambda that works is %s. Use that, add a ridge (Options.Ridge 0.1), or give each column its own with Options.Relax",
		len(e.Columns), e.Lambda, listNames(e.Names, places), works)
}

// Fit estimates the precision matrix. If it stops early, the estimate holds what the columns had
// reached, and its summary has the status and the violation.
func Fit(ctx context.Context, data *datasets.Dataset, options Options) (*Estimate, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	p, err := newProblem(ctx, data, options)
	if err != nil {
		return nil, err
	}
	m := p.newMeter()
	var searched *selection.Result
	if p.Lambda == 0 {
		if searched, err = p.choose(ctx, m); err != nil {
			return nil, err
		}
	}
	columns, err := p.solveChecked(ctx, m)
	if infeasible, is := errors.AsType[*InfeasibleError](err); is && searched != nil {
		// The search has seen only some columns, on some samples.
		p.Lambda = 1.001 * infeasible.Smallest
		p.warnings = append(p.warnings, fmt.Sprintf("the chosen lambda, %.4g, is the smallest at which every column is feasible; a ridge allows smaller ones", p.Lambda))
		columns, err = p.solveChecked(ctx, m)
	}
	if err != nil {
		return nil, err
	}
	estimate := p.layout().estimate(columns)
	if estimate.Ridge, estimate.Search = p.Ridge, searched; searched != nil {
		verdict.AfterSearch(&estimate.Summary, searched.Stopped)
		for _, point := range searched.Points {
			estimate.Path = append(estimate.Path, PathPoint{Lambda: point.Lambda, Score: point.Score})
			if last := &estimate.Path[len(estimate.Path)-1]; point.Lambda == p.Lambda {
				last.Summary, last.NonZeros, last.Edges = estimate.Summary, estimate.Precision.NonZeros(), len(edgesOf(estimate.Precision))
			}
		}
	}
	return estimate, nil
}

// solveChecked solves the columns at the problem's λ, and refuses those that have no answer.
func (p *problem) solveChecked(ctx context.Context, m *meter) ([]column, error) {
	if p.Settings.Log != nil {
		p.Settings.Log(fmt.Sprintf("sice: running %s on each of %d columns at lambda %g", p.solver, len(p.columns), p.Lambda))
	}
	m.solved = verdict.Total{}
	solved, err := p.follow(ctx, p.s, []float64{p.Lambda}, p.Settings, m)
	if err != nil {
		return nil, err
	}
	columns := solved[0]
	infeasible := &InfeasibleError{Lambda: p.Lambda, Solver: p.solver}
	var determined []int
	for _, c := range columns {
		if c.Lambda > p.Lambda {
			infeasible.Columns, infeasible.Names = append(infeasible.Columns, c.Variable), append(infeasible.Names, p.names[c.Variable])
			infeasible.Smallest = max(infeasible.Smallest, c.Lambda)
		}
		if c.determined() {
			determined = append(determined, c.Variable)
		}
	}
	switch {
	case len(infeasible.Columns) > 0 && !p.Relax:
		return nil, infeasible
	case len(determined) > 0:
		return nil, fmt.Errorf("the other variables leave no variance of %s, so the precision is not finite; raise lambda, or add a ridge", listNames(p.names, determined))
	}
	return columns, nil
}

func (c *column) determined() bool { return len(c.Values) == 1 && math.IsInf(c.Values[0], 0) }
