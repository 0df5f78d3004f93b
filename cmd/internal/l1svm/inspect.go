package l1svm

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/structure"
	"github.com/sparselp/sparselp/models/svm"
)

func inspectCommand() *cobra.Command {
	return cli.Inspect(&cobra.Command{
		Short:   "List the selected features of each class",
		Example: "  l1svm inspect digits.json --top 5",
	}, "class", svm.Load, describe)
}

type description struct {
	Status    lp.Status          `json:"status"`
	Objective float64            `json:"objective"`
	Gap       float64            `json:"gap"`
	Lambda    float64            `json:"lambda"`
	NonZeros  int                `json:"nonzeros"`
	Classes   []string           `json:"classes"`
	Structure *structure.Summary `json:"structure,omitempty"`
	Selected  []selected         `json:"selected"`
}

// selected is one weight vector. With two classes there is only that of the second.
type selected struct {
	Class     string       `json:"class"`
	Intercept float64      `json:"intercept"`
	NonZeros  int          `json:"nonzeros"`
	Features  []cli.Weight `json:"features"`
}

func describe(model *svm.Model, top int) description {
	summary, features, intercepts := model.Summary(), featuresOf(model), model.Intercepts()
	d := description{
		Status: summary.Status, Objective: summary.Objective, Gap: summary.Gap,
		Lambda: model.Lambda(), NonZeros: model.NonZeros(), Classes: model.Classes(), Structure: model.Structure(),
	}
	for m, class := range d.Classes[len(d.Classes)-len(intercepts):] {
		s := selected{Class: class, Intercept: intercepts[m], Features: features.Ranked(m)}
		if s.NonZeros = len(s.Features); top > 0 {
			s.Features = s.Features[:min(top, s.NonZeros)]
		}
		d.Selected = append(d.Selected, s)
	}
	return d
}

func (d description) Lines() []cli.Line {
	lines := []cli.Line{
		{Label: "model", Text: fmt.Sprintf("%d classes, lambda %.6g, %d nonzeros", len(d.Classes), d.Lambda, d.NonZeros)},
		{Label: "training", Text: fmt.Sprintf("%s, objective %.10g, gap %.1e", d.Status, d.Objective, d.Gap)},
	}
	lines = append(lines, cli.StructureLines(d.Structure)...)
	for _, s := range d.Selected {
		title := s.Class
		if len(d.Selected) == 1 {
			title += " against " + d.Classes[0]
		}
		lines = append(lines, cli.Line{}, cli.Line{Label: "class", Text: fmt.Sprintf("%s (nonzeros: %d)", title, s.NonZeros)})
		lines = append(lines, cli.WeightLines(s.Intercept, s.Features)...)
	}
	return lines
}

func featuresOf(model *svm.Model) (features cli.Features) {
	for _, f := range model.Features() {
		features = append(features, cli.Feature(f))
	}
	return features
}
