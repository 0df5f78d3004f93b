package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/models/erm"
	"github.com/sparselp/sparselp/solve"
)

func (b *bench) erm() error {
	header("case", "objective", "seconds", "-s 0 objective", "-s 0 seconds", "-s 7 seconds", "share of the quicker")
	for _, name := range []string{"w8a", "dorothea"} {
		data, err := b.load("classify/"+name+".svm.gz", datasets.Labelled)
		if err != nil {
			return err
		}
		file, model := b.stored(data, nil), b.temp("liblinear.model")
		dual, primal := b.liblinear("-q", "-s", "7", file, model).seconds, b.liblinear("-q", "-s", "0", file, model).seconds
		got, theirs := b.timed("erm", "train", file), math.NaN()
		if b.check(reference{Name: name}, got, 0); !math.IsNaN(primal) {
			if theirs = logisticObjective(data, b.liblinearWeights(model)); got.Bound > theirs || got.Objective > theirs*(1+1e-4) {
				b.fail(name, "LIBLINEAR's objective is lower")
			}
		}
		row(name, fmt.Sprintf("%.6g", got.Objective), figure(got.wall), fmt.Sprintf("%.6g", theirs), figure(primal), figure(dual), figure(got.wall/min(primal, dual)))
	}
	fmt.Println()
	return b.faceOff()
}

// logisticObjective takes the better of the two ways in which the weights may face the classes.
func logisticObjective(data *datasets.Dataset, weights []float64) float64 {
	x, scores := make([]float64, len(data.Features)), make([]float64, len(data.Y))
	penalty, one, other := 0.0, 0.0, 0.0
	for j, index := range data.Features {
		x[j] = weights[index-1]
		penalty += x[j] * x[j] / 2
	}
	data.X.Mul(scores, x)
	for i, score := range scores {
		if data.Y[i] != data.Y[0] {
			score = -score
		}
		one, other = one+math.Log1p(math.Exp(score)), other+math.Log1p(math.Exp(-score))
	}
	return (min(one, other) + penalty) / float64(len(scores))
}

func (b *bench) faceOff() error {
	header("case", "predicted primal/dual", "measured, in passes", "measured, in seconds")
	for _, c := range []struct {
		name string
		data func() (*datasets.Dataset, error)
	}{
		{"leukemia", func() (*datasets.Dataset, error) { return b.load("classify/leukemia.svm.gz", datasets.Labelled) }},
		{"news20, classes 1–10 against 11–20", b.twoClassNews},
		{"worst for the dual, 1,000 × 1,000", func() (*datasets.Dataset, error) { return arrow(1000, 1000, 1e-3, 1) }},
		{"worst for the dual, 10,000 × 100", func() (*datasets.Dataset, error) { return arrow(10000, 100, 1e-4, 10) }},
		{"worst for the primal, 1,000 × 1,000", func() (*datasets.Dataset, error) { return arrow(1000, 1000, 1, 1e-3) }},
	} {
		if !b.only.MatchString(c.name) {
			continue
		}
		data, err := c.data()
		if err != nil {
			return err
		}
		costs, err := erm.FaceOff(context.Background(), data, erm.Options{})
		if err != nil {
			return err
		}
		var passes, seconds [2]float64
		for s, side := range []erm.Side{erm.Primal, erm.Dual} {
			seconds[s], err = b.median(clocked(func() error {
				model, err := erm.Fit(context.Background(), data, erm.Options{Side: side, Settings: solve.Settings{Tolerance: 1e-6, Threads: 1}})
				if err == nil {
					passes[s] = float64(model.Summary().Iterations)
				}
				return err
			}))
			b.keep(err)
		}
		row(c.name, figure(costs.TPrimal/costs.TDual), figure(passes[0]/passes[1]), figure(seconds[0]/seconds[1]))
	}
	return nil
}

// twoClassNews has rows of length one, as the paper's text data has.
func (b *bench) twoClassNews() (*datasets.Dataset, error) {
	data, err := b.load("classify/news20.svm.bz2", datasets.Labelled)
	if err != nil {
		return nil, err
	}
	var x operator.Builder
	for i, class := range data.Y {
		index, value := data.X.Row(i)
		x.AddAll(0, 1/floats.Norm(value, 2))(index, value)
		x.EndRow()
		data.Y[i] = math.Floor(class / 10.5)
	}
	data.X, err = x.Matrix(len(data.Features))
	return data, err
}

// arrow has one feature that every sample has and one sample that has every feature, and nothing else.
// The side whose long coordinate is also the heavy one draws it far too often.
func arrow(samples, features int, down, across float64) (*datasets.Dataset, error) {
	var x operator.Builder
	labels := make([]float64, samples)
	for i := range labels {
		labels[i] = float64(min(1, i%3))
		x.Add(0, down)
		for j := 1; i == 0 && j < features; j++ {
			x.Add(j, across)
		}
		x.EndRow()
	}
	matrix, err := x.Matrix(features)
	if err != nil {
		return nil, err
	}
	return datasets.New(matrix, labels)
}
