package nmf

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Source says what the candidates are.
type Source int

// The rows of the data, or its columns.
const (
	Samples Source = iota
	Features
)

// Method is a way to pick anchors.
type Method int

const (
	// LP solves the linear program.
	LP Method = iota
	// SPA is successive projection, which is greedy and proves nothing.
	SPA
)

// Options state the problem and how to solve it. With the zero value the noise is estimated.
type Options struct {
	// Noise, if positive, chooses the noise LP. For a noise of zero set Noiseless.
	Noise     float64
	Noiseless bool
	// Rank is the number of anchors. Without a noise it chooses the rank LP.
	Rank int
	// Unreduced leaves out the truncated SVD that otherwise comes before the rank LP.
	Unreduced bool
	From      Source
	Method    Method

	Settings solve.Settings
}

// mostAnchors keeps the dense systems of the non-negative fit small.
const mostAnchors = 2000

func (o *Options) validate(candidates int) error {
	switch {
	case !(o.Noise >= 0) || math.IsInf(o.Noise, 0) || o.Noiseless && o.Noise > 0:
		return fmt.Errorf("the noise is %v; it must be finite and not negative, and zero for noiseless data", o.Noise)
	case o.Noise >= 1:
		return fmt.Errorf("a noise of %v explains every row with no anchor at all; it is a share of a row's ℓ1 norm, so give one below 1", o.Noise)
	case o.Rank < 0 || o.Rank > min(candidates, mostAnchors):
		return fmt.Errorf("the rank is %d, with %d candidates; it must be from 1 to %d", o.Rank, candidates, min(candidates, mostAnchors))
	case o.From < Samples || o.From > Features || o.Method < LP || o.Method > SPA:
		return errors.New("the source or the method does not exist; use this package's constants")
	}
	return verdict.Check(o.Settings.Tolerance, o.Settings.TimeLimit, o.Settings.MaxIterations, o.Settings.Threads)
}

// Result is a model with what was learnt of the data on the way.
type Result struct {
	*Model
	// Mixture is the data on the anchors.
	Mixture *Mixture
	// Summary is that of the linear program. For SPA the status is Heuristic, unless it
	// was stopped, and the objective, bound and gap are NaN.
	lp.Summary
	// Diagonal is that of X, or nil for SPA.
	Diagonal []float64
	// Noise is the level of the noise LP, and NoiseEstimated says that none was given.
	Noise          float64
	NoiseEstimated bool
	// Outliers lists, from 0, the candidates that nothing else explains and that explain nothing else.
	// They are among the anchors only if the rank called for it.
	Outliers []int
	Warnings []string
}

// task is a data set stated as one of the programs.
type task struct {
	*candidates
	Options
	data      *datasets.Dataset
	program   formulate.SeparableNMF
	picks     []int
	estimated bool
}

func newTask(ctx context.Context, data *datasets.Dataset, options Options, team *parallel.Team) (t *task, err error) {
	t = &task{Options: options}
	if t.data, err = oriented(data, options.From); err != nil {
		return nil, err
	}
	if t.candidates, err = newCandidates(t.data.X, team); err != nil {
		return nil, err
	}
	if err := options.validate(t.n); err != nil {
		return nil, err
	}
	t.program = formulate.SeparableNMF{M: t.Matrix, Noise: t.Noise}
	switch given := t.Noise > 0 || t.Noiseless; {
	case !given && t.Rank == 0:
		t.picks, t.program.Noise = t.estimateNoise(ctx)
		t.estimated = true
	case t.Method == SPA && t.Rank == 0:
		t.picks = t.projectTo(ctx, t.Noise, 4*mostGuessed, t.spread(t.n))
	case t.Method == LP && given:
		t.picks = t.projectTo(ctx, t.Noise, mostGuessed/2, t.spread(200))
	default:
		t.picks, _ = t.project(ctx, t.Rank)
		if t.program.Rank = t.Rank; t.Method == LP && !t.Unreduced && t.Rank < t.d {
			t.program.M, err = t.reduce(ctx, t.Rank)
		}
	}
	return t, err
}

// Formulate returns the whole linear program that Fit solves. It has over n² variables.
func Formulate(ctx context.Context, data *datasets.Dataset, options Options) (*lp.Problem, error) {
	team := parallel.NewTeam(options.Settings.Threads)
	defer team.Close()
	options.Method = LP
	t, err := newTask(ctx, data, options, team)
	if err != nil {
		return nil, err
	}
	firstStage, err := t.program.Problem()
	if err != nil {
		return nil, err
	}
	whole, _, err := firstStage.Recourse.Extensive()
	if err != nil {
		return nil, err
	}
	// Callers may change the program, which a certifier would not survive.
	whole.Certifier = nil
	return whole, nil
}

// Fit picks the anchors. If the solve stops early, they come from the best point that was found, and
// the summary has the status and the true gap.
func Fit(ctx context.Context, data *datasets.Dataset, options Options) (*Result, error) {
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	team := parallel.NewTeam(options.Settings.Threads)
	defer team.Close()
	t, err := newTask(ctx, data, options, team)
	if err != nil {
		return nil, err
	}
	r := &Result{Noise: t.program.Noise, NoiseEstimated: t.estimated}
	anchors := t.picks
	if t.Method == SPA {
		r.Summary = lp.Summary{Status: lp.Heuristic, Solver: "spa", Objective: math.NaN(), Bound: math.NaN(), Gap: math.NaN(), Iterations: len(anchors)}
		if ctx.Err() != nil && (t.Rank == 0 || len(anchors) < t.Rank) {
			r.Status = verdict.Status(false, ctx.Err())
		}
	} else if anchors, err = t.solve(ctx, r); err != nil {
		return nil, err
	}
	if len(anchors) < t.Rank && !verdict.Stopped(r.Status) {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d anchors suffice, so there are fewer than the rank %d", len(anchors), t.Rank))
	}
	r.Model = t.model(slices.Sorted(slices.Values(anchors)), r.Summary)
	r.Mixture, err = r.mix(t.data, team)
	return r, err
}

func (t *task) solve(ctx context.Context, r *Result) (anchors []int, err error) {
	t.program.Guess = t.picks
	problem, err := t.program.Problem()
	if err != nil {
		return nil, err
	}
	solved, err := solve.Solve(ctx, problem, t.Settings)
	if err != nil {
		return nil, err
	}
	r.Summary, r.Diagonal = solved.Summary, solved.X[:t.n]
	g := t.newDiagonal(ctx, r.Diagonal, t.Rank)
	if t.program.Rank > 0 {
		anchors = g.byRank(t.Rank)
		if _, r.Outliers = g.split(anchors); r.Outliers != nil {
			r.Warnings = append(r.Warnings, "some anchors explain no other row, as outliers do; give a noise level as well, to leave them out")
		}
	} else if anchors, r.Outliers = g.byNoise(t.program.Noise); t.Rank > 0 {
		anchors = g.byRank(t.Rank, g.mostUsed(anchors, t.Rank))
	}
	slices.Sort(r.Outliers)
	// An early point has mass on every candidate that nothing explains yet, where the bound tells how much is needed.
	if likely := max(mostGuessed, int(2*r.Bound)); verdict.Stopped(r.Status) && t.Rank == 0 && len(anchors) > likely {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the run was stopped with mass on %d candidates, of which these are the %d heaviest; allow it more time", len(anchors), likely))
		anchors = anchors[:likely]
	} else if len(g.rows) == mostAnchors && len(anchors) > mostAnchors/2 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the anchors are from the %d heaviest candidates, and there may be more; raise the noise", mostAnchors))
	}
	return anchors, nil
}
