package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/models/selection"
)

// Selection is the flags that choose λ.
type Selection struct {
	selection.Options
	// GroupsPath is the value of --groups if that is a file, and otherwise groupsColumn is.
	GroupsPath, groupsColumn string
	time                     string
	classifier               bool
	// majority is the share of a class that dominates, or zero.
	majority float64
}

// AddFlags adds them. Only a classifier has a choice of scores, and only a sparse model can limit its features.
func (s *Selection) AddFlags(cmd *cobra.Command, classifier, sparse bool) {
	Count(cmd, &s.Folds, "cv", 2, 1<<30, "choose lambda by cross-validation with this many folds")
	cmd.Flags().BoolVar(&s.OneStandardError, "one-se", false, "with --cv, take the largest lambda within one standard error of the best")
	Func(cmd, "groups", "", "COLUMN|FILE", "", "an id for each sample, which is no feature; samples that share one stay in one fold", s.setGroups)
	cmd.Flags().StringVar(&s.time, "time", "", "`COLUMN|rows` that orders the samples, and is no feature; each fold is trained on what came before it")
	if s.classifier = classifier; classifier {
		Choice(cmd, &s.Score, "score", []string{"default", "accuracy", "balanced-accuracy", "auc", "loss"}, "what --cv judges by")
		cmd.Flags().Lookup("score").DefValue = "accuracy, or the loss of a regression"
	}
	if sparse {
		Count(cmd, &s.MaxFeatures, "max-features", 1, 1<<30, "choose lambda so that the model uses at most this many features")
	}
}

// Check refuses flags that have no meaning as they are given. Lambda is the value of --lambda, or zero.
// Call it before the data is loaded, since it tells the fit which columns the flags name.
func (s *Selection) Check(f *Fit, lambda float64) error {
	s.askForColumns(f)
	switch {
	case s.Folds == 0 && s.Lambdas != nil:
		return Usage("--lambdas lists the values for --cv to try; for one model give --lambda")
	case s.Folds == 0 && (s.OneStandardError || s.Score != selection.Default):
		return Usage("--score and --one-se have a meaning only with --cv")
	case s.Folds == 0 && s.time == rowOrder:
		return Usage("--time rows has a meaning only with --cv")
	case s.Folds == 0 && s.MaxFeatures > 0 && lambda > 0:
		return Usage("--max-features chooses lambda; give one of the two")
	case s.Wanted() && f.LPPath != "":
		return Usage("--write-lp writes the program of one lambda; give it with --lambda")
	}
	return nil
}

// Start returns the options, with a line of progress for each λ. Call it after the fit's own Start.
func (s *Selection) Start(f *Fit) selection.Options {
	if options := s.Options; f.progress != nil {
		options.Progress = f.progress.showPoint
		return options
	}
	return s.Options
}

// Search is the summary of a cross-validation.
type Search struct {
	Folds          int       `json:"folds"`
	Score          string    `json:"score"`
	Lambdas        []float64 `json:"lambdas"`
	Scores         []Float   `json:"scores"`
	StandardErrors []Float   `json:"standard_errors"`
	// Fitted counts the folds of each λ.
	Fitted []int `json:"folds_fitted"`
	Chosen Float `json:"chosen_score"`
	// Accuracies and Accuracy repeat Scores and Chosen, if those are accuracies.
	Accuracies []Float `json:"accuracies,omitempty"`
	Accuracy   *Float  `json:"accuracy,omitempty"`
}

// Describe warns of a doubtful search, draws its curve, and returns its summary. That is nil if no λ was scored.
func (s *Selection) Describe(f *Fit, r *selection.Result) *Search {
	switch {
	case r == nil:
		return nil
	case r.Stopped && r.Points == nil:
		f.Warn("the search was stopped before it had judged any lambda, so this one is a guess; allow it more time")
	case r.Stopped:
		f.Warn("the search was stopped, so this is the best lambda so far; allow it more time")
	case r.AtEnd:
		f.Warn("the best lambda is the smallest that was tried; leave out --lambda and --lambdas, and the search finds its own range")
	}
	if r.Points == nil {
		return nil
	}
	s.warnOfGuessing(f, r)
	search := &Search{Folds: s.Folds, Score: r.Score.String(), Chosen: Float(math.NaN())}
	for _, p := range r.Points {
		search.Lambdas, search.Fitted = append(search.Lambdas, p.Lambda), append(search.Fitted, p.Folds)
		search.Scores, search.StandardErrors = append(search.Scores, Float(p.Score)), append(search.StandardErrors, Float(p.StandardError))
	}
	if chosen, scored := r.Chosen(); scored {
		search.Chosen = Float(chosen.Score)
	}
	if r.Score == selection.Accuracy {
		search.Accuracies, search.Accuracy = search.Scores, &search.Chosen
	}
	f.Illustrate(func() []report.Figure {
		return []report.Figure{SearchCurve(r, "held-out "+strings.ReplaceAll(search.Score, "-", " "))}
	})
	return search
}

// Lines returns the line of a search, or none for nil.
func (s *Search) Lines() []Line {
	if s == nil {
		return nil
	}
	score := fmt.Sprintf("%s %.6g", s.Score, s.Chosen)
	if s.Accuracy != nil {
		score = fmt.Sprintf("%.2f%%", 100*s.Chosen)
	}
	return []Line{{"validation", fmt.Sprintf("%s on %d folds, the choice among %d values of lambda", score, s.Folds, len(s.Lambdas))}}
}

// SearchCurve draws the score over λ, with the chosen value marked.
func SearchCurve(r *selection.Result, score string) report.Figure {
	curve, chosen := report.Series{Name: "score"}, report.Series{Name: "chosen", Marked: true}
	for _, p := range r.Points {
		curve.X, curve.Y, curve.Errors = append(curve.X, p.Lambda), append(curve.Y, p.Score), append(curve.Errors, p.StandardError)
		if p.Lambda == r.Lambda {
			chosen.X, chosen.Y = []float64{p.Lambda}, []float64{p.Score}
		}
	}
	caption := fmt.Sprintf("The search chose %.4g. Bars are one standard error, where there is one.", r.Lambda)
	return report.Curves("Choice of lambda", caption, report.Axis{Label: "lambda", Log: true}, report.Axis{Label: score}, curve, chosen)
}

// WarnOfEmptyModel says why no feature was selected, in terms of the flags that set λ.
func (s *Selection) WarnOfEmptyModel(f *Fit) {
	switch {
	case s.MaxFeatures > 0 && s.Folds == 0:
		f.Warn("every weight is zero, since the first features enter together and are more than the limit; raise --max-features")
	case s.Folds > 0 && s.majority > 0:
		s.warnOfRareClass(f, "every weight is zero")
	case s.Folds > 0:
		f.Warn("every weight is zero, since no lambda that lets features in scored better on held-out samples")
	case s.majority > 0:
		f.Warn("every weight is zero; a smaller --lambda lets features in, and so does --class-weight balanced, since one class has most rows")
	default:
		f.Warn("every weight is zero; a smaller --lambda lets features in")
	}
}
