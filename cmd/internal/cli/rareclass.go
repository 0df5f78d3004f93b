package cli

import (
	"fmt"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/selection"
)

const (
	// dominant is the share of one class from which the others are rare.
	dominant = 0.8
	// worthwhile is the part of the rare classes' share that a model must win before its accuracy says anything.
	worthwhile = 0.1
)

// measureClasses notes the share of a class that dominates. Weights would change it, so it is left alone with any.
func (s *Selection) measureClasses(f *Fit, data *datasets.Dataset) {
	if flags := f.cmd.Flags(); !s.classifier || flags.Changed("class-weight") || flags.Changed("sample-weights") {
		return
	}
	counts, most := map[float64]int{}, 0
	for _, y := range data.Y {
		counts[y]++
		most = max(most, counts[y])
	}
	if share := float64(most) / float64(len(data.Y)); share >= dominant {
		s.majority = share
	}
}

// warnOfGuessing tells of a search whose best accuracy is that of always naming the usual class.
func (s *Selection) warnOfGuessing(f *Fit, r *selection.Result) {
	chosen, scored := r.Chosen()
	if scored && !r.Stopped && r.Score == selection.Accuracy && s.majority > 0 && chosen.Score < s.majority+worthwhile*(1-s.majority) {
		s.warnOfRareClass(f, "the validation is hardly better than always naming one class")
	}
}

// warnOfRareClass warns only once.
func (s *Selection) warnOfRareClass(f *Fit, symptom string) {
	remedy := "judge by --score auc or --score balanced-accuracy"
	if f.cmd.Flags().Lookup("class-weight") != nil {
		if remedy = "give --class-weight balanced"; s.Folds > 0 && s.Score <= selection.Accuracy {
			remedy += ", or judge by --score auc"
		}
	}
	f.Warn(fmt.Sprintf("%s: one class has %.3g%% of the rows, so it pays to ignore the rest; %s", symptom, 100*s.majority, remedy))
	s.majority = 0
}
