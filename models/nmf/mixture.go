package nmf

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/csvout"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Mixture is data as non-negative mixtures of the anchors, fitted by least squares in the data's units.
type Mixture struct {
	// Weights has a row per candidate and a column per anchor. RowNames is nil if the data has none.
	Weights  *mat.Dense
	RowNames []string
	// Residuals has each candidate's error, and RelativeError that of all, relative in the 2-norm.
	Residuals     []float64
	RelativeError float64
	// UnseenFeatures counts the features that the anchors' data did not have.
	UnseenFeatures int

	anchorNames []string
}

// Transform finds the weights of new data.
func (m *Model) Transform(ctx context.Context, data *datasets.Dataset) (*Mixture, error) {
	from := Samples
	if m.file.FromFeatures {
		from = Features
	}
	data, err := oriented(data, from)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	team := parallel.NewTeam(0)
	defer team.Close()
	mixture, err := m.mix(data, team)
	if err != nil && m.file.FromFeatures {
		return nil, fmt.Errorf("the anchors are features, so the data's rows count as its columns: %w", err)
	}
	return mixture, err
}

func (m *Model) mix(data *datasets.Dataset, team *parallel.Team) (*Mixture, error) {
	products, unseen, err := m.file.products().Scores(data)
	if err != nil {
		return nil, err
	}
	r := len(m.file.Anchors)
	n := len(products) / r
	if n == 0 {
		return nil, errors.New("the data has no rows; check the file")
	}
	gram := make([]float64, r*r)
	for _, f := range m.file.Features {
		for a, v := range f.Weights {
			kernel.Axpy(gram[a*r:][:r], v, f.Weights)
		}
	}
	mixture := &Mixture{Weights: mat.NewDense(n, r, nil), RowNames: data.RowNames, Residuals: make([]float64, n), UnseenFeatures: unseen, anchorNames: m.file.Names}
	squares := make([]float64, n)
	team.For(n, 10*r*r, func(from, to int) {
		fitter := nonNegative(gram, r)
		for i := from; i < to; i++ {
			weights, own := mixture.Weights.RawRowView(i), products[i*r:][:r]
			fitter.Solve(weights, own)
			_, value := data.X.Row(i)
			// At the minimiser the residual is at right angles to the fit.
			squares[i] = kernel.Dot(value, value)
			if left := squares[i] - kernel.Dot(weights, own); left > 1e-14*squares[i] {
				mixture.Residuals[i] = math.Sqrt(left / squares[i])
			}
		}
	})
	missed, total := 0.0, math.SmallestNonzeroFloat64
	for i, residual := range mixture.Residuals {
		missed, total = missed+residual*residual*squares[i], total+squares[i]
	}
	mixture.RelativeError = math.Sqrt(missed / total)
	return mixture, nil
}

// Write writes the weights as CSV, with a column per anchor, after the rows' names if they have any.
func (m *Mixture) Write(w io.Writer) error {
	table := csv.NewWriter(w)
	var cells []string
	if m.RowNames != nil {
		cells = append(cells, "name")
	}
	for _, name := range m.anchorNames {
		cells = append(cells, "anchor_"+name)
	}
	for i := range m.Residuals {
		if err := table.Write(cells); err != nil {
			return err
		}
		if cells = cells[:0]; m.RowNames != nil {
			cells = append(cells, csvout.Name(m.RowNames[i]))
		}
		for _, v := range m.Weights.RawRowView(i) {
			cells = append(cells, csvout.Number(v))
		}
	}
	return table.WriteAll([][]string{cells})
}
