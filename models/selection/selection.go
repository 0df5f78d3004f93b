// Package selection holds the options and the outcome of the search for λ, which all models share.
//
// The search starts where the first features enter, and lowers λ in coarse steps until the held-out score has
// turned and every feature that tells of the labels has had its chance. It then looks between the best
// values. These fits are loose, and only the model at the chosen λ is proved.
package selection

import (
	"fmt"
	"slices"
)

// Score is what cross-validation judges a λ by.
type Score int

const (
	// Default is Accuracy for a classifier, and Loss for any other model.
	Default Score = iota
	// Accuracy is the share of the sample weight that is classified rightly.
	Accuracy
	// BalancedAccuracy is the mean of the classes' accuracies.
	BalancedAccuracy
	// AUC is the area under the ROC curve. With several classes it is the mean of each against the rest.
	AUC
	// Loss is the mean of the model's own loss. It is the one score of which less is better.
	Loss
)

// String returns the score's name as the commands spell it.
func (s Score) String() string {
	if s < Default || s > Loss {
		return fmt.Sprintf("Score(%d)", int(s))
	}
	return []string{"default", "accuracy", "balanced-accuracy", "auc", "loss"}[s]
}

// Options say how to choose λ. With the zero value there is no search.
type Options struct {
	// Folds, from two up, asks for cross-validation.
	Folds int
	// Groups, if set, has a number per sample. Samples that share one, such as a patient's, stay in one fold.
	Groups []int
	// Times, if set, has a time per sample. Each fold is then tested on a block of time and trained on what came before
	// it, whatever the Groups. Samples of one time stay in one block.
	Times []float64
	// Lambdas, if set, are the values to try, each on every fold.
	Lambdas []float64
	Score   Score
	// OneStandardError takes the largest λ whose score is within a standard error of the best.
	OneStandardError bool
	// MaxFeatures, if positive, limits the features that the model uses. Without Folds it chooses the smallest λ
	// that keeps to it.
	MaxFeatures int
	// Progress, if set, hears of each λ that has been tried.
	Progress func(Point)
}

// Wanted reports whether the options ask for a search.
func (o Options) Wanted() bool { return o.Folds != 0 || o.MaxFeatures != 0 }

// Point is the held-out score of one λ.
type Point struct {
	Lambda, Score, StandardError float64
	// Folds counts those that were fitted. A λ that is clearly worse than the best is not tried on all.
	Folds int
}

// Result is the course of a search.
type Result struct {
	Score Score
	// Points come in order of falling λ. There are none without cross-validation.
	Points []Point
	// Lambda is the value that was chosen.
	Lambda float64
	// Stopped says that time ran out, or that the search was cancelled, so the choice is the best so far.
	Stopped bool
	// AtEnd says that the choice is the smallest of the given values, so a smaller one may be better.
	AtEnd bool
}

// Chosen returns the point of the chosen λ, if it was scored.
func (r *Result) Chosen() (Point, bool) {
	at := slices.IndexFunc(r.Points, func(p Point) bool { return p.Lambda == r.Lambda })
	if at < 0 {
		return Point{}, false
	}
	return r.Points[at], true
}
