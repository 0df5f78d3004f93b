package quantile

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/quantile"
	"github.com/sparselp/sparselp/models/structure"
)

func inspectCommand() *cobra.Command {
	return cli.Inspect(&cobra.Command{
		Short:   "List the weights of each quantile",
		Example: "  quantile inspect price.json --top 5",
	}, "quantile", quantile.Load, describe)
}

type description struct {
	Status    lp.Status          `json:"status"`
	Objective float64            `json:"objective"`
	Gap       float64            `json:"gap"`
	Lambda    float64            `json:"lambda"`
	NonZeros  int                `json:"nonzeros"`
	Structure *structure.Summary `json:"structure,omitempty"`
	Selected  []selected         `json:"selected"`
	errorsSummary
}

// selected is the weights of one quantile.
type selected struct {
	Quantile  float64      `json:"quantile"`
	Intercept float64      `json:"intercept"`
	NonZeros  int          `json:"nonzeros"`
	Features  []cli.Weight `json:"features"`
}

func featuresOf(model *quantile.Model) (features cli.Features) {
	for _, f := range model.Features() {
		features = append(features, cli.Feature(f))
	}
	return features
}

func describe(model *quantile.Model, top int) description {
	summary, features := model.Summary(), featuresOf(model)
	d := description{Status: summary.Status, Objective: summary.Objective, Gap: summary.Gap, Lambda: model.Lambda(), NonZeros: model.NonZeros(), Structure: model.Structure(), errorsSummary: summariseErrors(model)}
	for q, level := range model.Quantiles() {
		weights := features.Ranked(q)
		d.Selected = append(d.Selected, selected{level, model.Intercepts()[q], len(weights), weights[:min(len(weights), cmp.Or(top, len(weights)))]})
	}
	return d
}

func (d description) Lines() []cli.Line {
	lines := []cli.Line{
		{Label: "model", Text: fmt.Sprintf("lambda %.6g, %d nonzeros", d.Lambda, d.NonZeros)},
		{Label: "training", Text: fmt.Sprintf("%s, objective %.10g, gap %.1e", d.Status, d.Objective, d.Gap)},
	}
	lines = append(lines, cli.StructureLines(d.Structure)...)
	for _, s := range d.Selected {
		lines = append(lines, cli.Line{}, cli.Line{Label: "quantile", Text: fmt.Sprintf("%g (nonzeros: %d)", s.Quantile, s.NonZeros)})
		lines = append(lines, cli.WeightLines(s.Intercept, s.Features)...)
	}
	return append(lines, d.errorLines()...)
}
