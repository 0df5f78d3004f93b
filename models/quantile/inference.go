package quantile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/solve"
)

// ErrorMethod is a way to estimate standard errors.
type ErrorMethod int

const (
	// NoErrors estimates none.
	NoErrors ErrorMethod = iota
	// Sandwich is Hendricks and Koenker's, with Hall and Sheather's bandwidth. Rows must be independent, but need not be alike.
	Sandwich
	// Bootstrap refits on resampled rows, or on resampled groups of them.
	Bootstrap
)

// Inference says which standard errors to estimate.
type Inference struct {
	Method ErrorMethod
	// Level is the intervals' coverage. Zero means 0.95.
	Level float64
	// Resamples is how many the bootstrap takes. Zero means 200.
	Resamples int
	// Groups, if set, has a number for each sample. The bootstrap draws those that share one together.
	Groups []int
}

// Errors is the uncertainty of a model's coefficients. Its JSON form is part of the model file.
type Errors struct {
	Level float64 `json:"level"`
	// Resamples counts those of the bootstrap that were solved, and is zero for the sandwich.
	Resamples int `json:"resamples,omitempty"`
	// Coefficients run by quantile, each with its intercept first. A category's reference value has none.
	Coefficients []Coefficient `json:"coefficients"`
	// Collinear names the coefficients that the data does not determine, since a mix of their columns is zero.
	Collinear []string `json:"collinear,omitempty"`
}

// Coefficient is an estimate with its interval, which is Student's.
type Coefficient struct {
	Quantile float64 `json:"quantile"`
	Name     string  `json:"name"`
	Estimate float64 `json:"estimate"`
	// These are nil if the coefficient is collinear, or if the data near the quantile is too thin or too tied to tell.
	StdError *float64 `json:"std_error"`
	Lower    *float64 `json:"lower"`
	Upper    *float64 `json:"upper"`
}

// Errors returns a copy of those that Options.Inference asked for. It is nil without that, or if a limit left none.
func (m *Model) Errors() *Errors {
	if m.file.Errors == nil {
		return nil
	}
	e := *m.file.Errors
	e.Coefficients, e.Collinear = slices.Clone(e.Coefficients), slices.Clone(e.Collinear)
	for at := range e.Coefficients {
		if c := &e.Coefficients[at]; c.StdError != nil && c.Lower != nil && c.Upper != nil {
			c.StdError, c.Lower, c.Upper = new(*c.StdError), new(*c.Lower), new(*c.Upper)
		}
	}
	return &e
}

var errPenalised = errors.New("standard errors need a plain model at lambda 0, since a penalty, a sign or an order biases the estimates; refit the chosen columns without those")

// fineGap is that of the fits that errors are measured from. A gap of 1/n would leave them a standard error astray.
const fineGap = 1e-9

func (t *training) checkInference() error {
	how := &t.Inference
	how.Level, how.Resamples = cmp.Or(how.Level, 0.95), cmp.Or(how.Resamples, 200)
	switch {
	case how.Method != Sandwich && how.Method != Bootstrap:
		return errors.New("unknown method of standard errors; use Sandwich or Bootstrap")
	case t.Lambda != 0 || t.joint != nil || !t.structure.Unconstrained():
		return errPenalised
	case !(how.Level > 0 && how.Level < 1):
		return fmt.Errorf("the level is %v; it must be above 0 and below 1, such as 0.95", how.Level)
	case how.Resamples < 2:
		return fmt.Errorf("there are %d resamples; a deviation needs at least 2", how.Resamples)
	case how.Groups != nil && how.Method == Sandwich:
		return errors.New("the sandwich takes rows to be independent; use the bootstrap for groups")
	case how.Groups != nil && len(how.Groups) != len(t.data.Y):
		return fmt.Errorf("there are %d ids of groups for %d samples; give one for each", len(how.Groups), len(t.data.Y))
	}
	return t.check()
}

// infer fits the model, and adds its errors. Their fits are of the design's independent columns alone.
func (t *training) infer(ctx context.Context) (*Model, error) {
	if err := t.checkInference(); err != nil {
		return nil, err
	}
	d, err := t.newDesign()
	if err != nil {
		return nil, err
	}
	asked := cmp.Or(t.Settings.Tolerance, solve.DefaultTolerance)
	t.Settings.Tolerance = min(asked, fineGap)
	model, err := t.fit(ctx, 0)
	if err != nil {
		return nil, err
	}
	if model.summary.Status == lp.Stalled && model.summary.Gap <= min(asked, d.gap()) {
		model.summary.Status, model.summary.Reason = lp.Optimal, ""
	}
	if model.summary.Status == lp.Optimal {
		model.file.Errors, err = t.measure(ctx, d, model)
	}
	if ctx.Err() != nil && (err != nil || model.file.Errors != nil && t.Inference.Method == Bootstrap && model.file.Errors.Resamples < t.Inference.Resamples) {
		err, model.summary.Status = nil, lp.Limit
		if errors.Is(ctx.Err(), context.Canceled) {
			model.summary.Status = lp.Interrupted
		}
	}
	model.file.Proof.Status = model.summary.Status
	return model, err
}

func (t *training) measure(ctx context.Context, d *design, model *Model) (e *Errors, err error) {
	e = &Errors{Level: t.Inference.Level, Collinear: d.collinear}
	deviations, freedom := make([][]float64, len(t.Quantiles)), len(d.y)-len(d.columns)
	if t.Inference.Method == Bootstrap {
		if deviations, e.Resamples, err = d.bootstrap(ctx, t.Quantiles, t.Inference.Resamples); d.grouped() {
			freedom = len(d.members) - 1
		}
	}
	for q := 0; q < len(t.Quantiles) && t.Inference.Method == Sandwich && err == nil; q++ {
		deviations[q], err = d.sandwich(ctx, t.Quantiles[q])
	}
	if err != nil {
		return nil, err
	}
	reach := distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile((1 + e.Level) / 2)
	for q, quantile := range t.Quantiles {
		for _, j := range d.listed {
			c := Coefficient{Quantile: quantile, Name: t.columnName(j), Estimate: t.estimate(model, q, j)}
			if at := d.place[j]; at >= 0 && deviations[q][at] <= math.MaxFloat64 {
				deviation := deviations[q][at]
				c.StdError, c.Lower, c.Upper = &deviation, new(c.Estimate-reach*deviation), new(c.Estimate+reach*deviation)
			}
			e.Coefficients = append(e.Coefficients, c)
		}
	}
	return e, nil
}

// columnName counts the intercept as the column after the features, as estimate does.
func (t *training) columnName(j int) string {
	if j == len(t.data.Features) {
		return "(intercept)"
	}
	return linear.FeatureName(t.data, j)
}

func (t *training) estimate(model *Model, q, j int) float64 {
	if j == len(t.data.Features) {
		return model.file.Intercepts[q]
	}
	if at, used := slices.BinarySearchFunc(model.file.Features, t.data.Features[j], func(f linear.Feature, index int64) int { return cmp.Compare(f.Index, index) }); used {
		return model.file.Features[at].Weights[q]
	}
	return 0
}
