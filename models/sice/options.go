package sice

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve"
)

// Method is a formulation.
type Method int

// The formulations.
const (
	CLIME Method = iota
	Neighborhood
)

// Selection is a way to choose λ.
type Selection int

const (
	// CrossValidation minimises the mean logarithm of the variance that each column's regression leaves in five held-out folds.
	CrossValidation Selection = iota
	// EBIC minimises the extended Bayesian information criterion, with γ = 1/2, of the regressions
	// that the columns stand for.
	EBIC
	// StARS takes the smallest λ at which the edges of twenty subsamples disagree by at most 0.05.
	StARS
)

// Symmetry says what to do with the two estimates of each pair.
type Symmetry int

const (
	// SmallerOfTwo keeps the one of smaller magnitude.
	SmallerOfTwo Symmetry = iota
	// AsSolved leaves the columns as they are.
	AsSolved
)

// Storage says how S is handed to a solver other than the simplex method.
type Storage int

const (
	// EitherStorage takes the form with fewer entries.
	EitherStorage Storage = iota
	// Dense writes S out.
	Dense
	// Factored keeps it as the product ZᵀZ of the data.
	Factored
)

// Options state the problem and how to solve it. The zero value is CLIME on the correlation matrix,
// with λ chosen by cross-validation.
type Options struct {
	Method Method
	// Lambda of zero is chosen by Select.
	Lambda float64
	Select Selection
	// OneStandardError makes cross-validation take the largest λ within a standard error of the best.
	OneStandardError bool
	// MaxEdges, if positive, stands in for Select: λ is about the smallest that gives no more edges.
	MaxEdges int
	// Ridge is added to the diagonal of S. If it and Lambda are zero and S is singular, one is chosen, unless NoRidge is set.
	Ridge       float64
	NoRidge     bool
	Correlation Correlation
	// Unstandardized makes S the covariance, with divisor n.
	Unstandardized bool
	// Covariance says that the data is itself a covariance matrix.
	Covariance bool
	// Columns lists the columns to solve, from 0. Nil means all; any other list implies AsSolved.
	Columns []int
	// Relax gives each infeasible column its own smallest λ, in place of an [InfeasibleError].
	Relax   bool
	Storage Storage

	Symmetry Symmetry
	// PositiveDefinite adds to the diagonal of an estimate that is not, as little as makes it so.
	PositiveDefinite bool

	// Settings.Method solves the columns that are returned; the search for λ always pivots. Progress
	// hears of the sum over the columns that are done, and Start serves a single column.
	Settings solve.Settings
	// OnColumn, if set, is told how many columns of how many are done, by one goroutine at a time.
	OnColumn func(done, total int)
}

// knownChoices reports whether each choice is one of this package's constants.
func (o *Options) knownChoices() bool {
	return min(int(o.Method), int(o.Select), int(o.Symmetry), int(o.Storage), int(o.Correlation)) >= 0 &&
		o.Method <= Neighborhood && o.Select <= StARS && o.Symmetry <= AsSolved && o.Storage <= Factored && o.Correlation <= NormalScores
}

func (o *Options) validate(order int) error {
	usable := func(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }
	switch {
	case !usable(o.Lambda) || !usable(o.Ridge):
		return fmt.Errorf("lambda is %v and the ridge %v; they must be finite and not negative", o.Lambda, o.Ridge)
	case !o.knownChoices():
		return errors.New("the method, selection, symmetry, storage or correlation does not exist; use this package's constants")
	case o.Correlation != Pearson && o.Covariance:
		return errors.New("ranks need the samples, and a covariance matrix has none; leave out Options.Correlation or Options.Covariance")
	case o.MaxEdges < 0 || o.MaxEdges > 0 && o.Lambda > 0:
		return errors.New("the most edges chooses lambda; give one of the two, and not below zero")
	case o.Covariance && o.Storage == Factored:
		return errors.New("a covariance matrix that is given cannot be factored; give the samples")
	case o.Columns != nil && (len(o.Columns) == 0 || slices.Min(o.Columns) < 0 || slices.Max(o.Columns) >= order):
		return fmt.Errorf("the columns to solve must be some of the %d variables", order)
	case o.PositiveDefinite && o.symmetry() == AsSolved:
		return errors.New("only a whole, symmetrised estimate can be made positive definite; leave out one of the two")
	}
	return verdict.Check(o.Settings.Tolerance, o.Settings.TimeLimit, o.Settings.MaxIterations, o.Settings.Threads)
}

func (o *Options) symmetry() Symmetry {
	if o.Columns != nil {
		return AsSolved
	}
	return o.Symmetry
}
