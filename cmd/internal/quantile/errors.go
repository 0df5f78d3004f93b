package quantile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/quantile"
)

func (p *problem) addErrorFlags(cmd *cobra.Command) {
	how := &p.options.Inference
	how.Resamples, how.Level = 200, 0.95
	cli.Choice(cmd, &how.Method, "se", []string{"none", "nid", "boot"}, "standard errors and intervals, at lambda 0: by the sandwich, or by resampling rows or --groups")
	cli.Count(cmd, &how.Resamples, "resamples", 2, 1<<20, "how many resamples --se boot takes")
	cli.Number(cmd, &how.Level, "level", "", cli.Fraction, "the coverage of the intervals")
}

func (p *problem) checkErrorFlags(cmd *cobra.Command) error {
	given, method := cmd.Flags().Changed, p.options.Inference.Method
	switch {
	case given("resamples") && method != quantile.Bootstrap:
		return cli.Usage("--resamples has a meaning only with --se boot")
	case method == quantile.NoErrors && given("level"):
		return cli.Usage("--level has a meaning only with --se")
	case method == quantile.NoErrors:
	case p.options.Lambda > 0 || p.choice.Wanted() || !p.structure.Unconstrained() || p.options.NonCrossing:
		return cli.Usage("--se needs a plain model at lambda 0, since a penalty, a sign or an order biases the estimates; refit the chosen columns without those flags")
	case method == quantile.Sandwich && given("groups"):
		return cli.Usage("--se nid takes rows to be independent; for --groups give --se boot")
	}
	return nil
}

// reviewErrors warns of intervals that are missing or doubtful.
func (p *problem) reviewErrors(model *quantile.Model, data *datasets.Dataset) {
	how, e := p.options.Inference, model.Errors()
	switch {
	case how.Method == quantile.NoErrors:
		return
	case e == nil:
		p.Warn("the run ended before it had standard errors; allow it more time")
		return
	case how.Method == quantile.Bootstrap && e.Resamples < how.Resamples:
		p.Warn(fmt.Sprintf("the run was stopped, so the errors come from %d resamples; allow it more time", e.Resamples))
	}
	if e.Collinear != nil {
		p.Warn("the weights of " + strings.Join(e.Collinear, ", ") + " are arbitrary, since their columns are collinear, and have no errors; --drop one of them")
	}
	if at := slices.IndexFunc(e.Coefficients, func(c quantile.Coefficient) bool { return c.StdError == nil && !slices.Contains(e.Collinear, c.Name) }); at >= 0 {
		p.Warn(fmt.Sprintf("the labels near quantile %g are too few or too tied to measure the error of %s; merge rare values, or try --se boot", e.Coefficients[at].Quantile, e.Coefficients[at].Name))
	}
	const fewGroups = 20
	if column := data.Input.LikelyGroups; column != "" && how.Groups == nil {
		p.Warn(fmt.Sprintf("column %s looks like ids that repeat, and the errors take rows to be independent, so they may be far too small; --se boot --groups %[1]s allows for that", column))
	} else if how.Groups != nil && slices.Max(how.Groups)+1 < fewGroups {
		p.Warn(fmt.Sprintf("there are only %d groups to resample, so the intervals may be too narrow", slices.Max(how.Groups)+1))
	}
}

// errorsSummary is empty for a model without standard errors.
type errorsSummary struct {
	Level        float64                `json:"level,omitempty"`
	Resamples    int                    `json:"resamples,omitempty"`
	Coefficients []quantile.Coefficient `json:"coefficients,omitempty"`
	Collinear    []string               `json:"collinear,omitempty"`
}

func summariseErrors(model *quantile.Model) errorsSummary {
	if e := model.Errors(); e != nil {
		return errorsSummary(*e)
	}
	return errorsSummary{}
}

func (s errorsSummary) errorLines() (lines []cli.Line) {
	method := "nid"
	if s.Resamples > 0 {
		method = fmt.Sprint(s.Resamples, " resamples")
	}
	for at, c := range s.Coefficients {
		if at == 0 || c.Quantile != s.Coefficients[at-1].Quantile {
			heading := fmt.Sprintf("%-24s %12s %12s   %.4g%% interval, by %s", fmt.Sprint(c.Quantile), "estimate", "std. error", 100*s.Level, method)
			lines = append(lines, cli.Line{}, cli.Line{Label: "quantile", Text: heading})
		}
		text := fmt.Sprintf("%-24s %12.6g %12s", c.Name, c.Estimate, "unknown")
		if c.StdError != nil && c.Lower != nil && c.Upper != nil {
			text = fmt.Sprintf("%-24s %12.6g %12.4g   %.6g to %.6g", c.Name, c.Estimate, *c.StdError, *c.Lower, *c.Upper)
		}
		lines = append(lines, cli.Line{Label: " ", Text: text})
	}
	return lines
}

// bands draws each coefficient against the quantile.
func (s errorsSummary) bands() (figures []report.Figure) {
	const mostFigures = 40
	var names []string
	series := map[string]*report.Series{}
	for _, c := range s.Coefficients {
		if c.StdError == nil {
			continue
		}
		if series[c.Name] == nil {
			names, series[c.Name] = append(names, c.Name), &report.Series{Band: true}
		}
		own := series[c.Name]
		own.X, own.Y, own.Errors = append(own.X, c.Quantile), append(own.Y, c.Estimate), append(own.Errors, *c.Upper-c.Estimate)
	}
	for _, name := range names[:min(len(names), mostFigures)] {
		caption := fmt.Sprintf("The estimate at each quantile, with its %.4g%% interval.", 100*s.Level)
		zero := report.Series{X: []float64{0, 1}, Y: []float64{0, 0}, Guide: true}
		figures = append(figures, report.Curves(name, caption, report.Axis{Label: "quantile"}, report.Axis{Label: "coefficient"}, *series[name], zero))
	}
	return figures
}
