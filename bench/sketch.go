package main

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
)

// sketch runs the paper's long steps with each of its three linear solvers, and then our variant.
func (b *bench) sketch() error {
	header("case", "method", "status", "iterations", "CG steps", "largest condition number", "seconds")
	for _, c := range b.svmCases("exact") {
		if c.Name != "arcene" && c.Name != "dexter" {
			continue
		}
		data, err := b.load(c.File, datasets.Labelled)
		if err != nil {
			return err
		}
		for _, method := range []solve.Method{ipm.Plain{}, ipm.Plain{Linear: ipm.SparseSketch}, ipm.Plain{Linear: ipm.PlainCG}, ipm.Method{Linear: ipm.SparseSketch}} {
			b.keep(b.sketchRow(c, data, method))
		}
	}
	fmt.Println()
	return b.sketchShapes()
}

// sketchRow solves twice, since the condition numbers come only with the slower verbose run.
func (b *bench) sketchRow(c svmCase, data *datasets.Dataset, method solve.Method) error {
	options := svm.Options{Lambda: c.Lambda, Settings: solve.Settings{Method: method, TimeLimit: 30 * time.Second}}
	began := time.Now()
	model, err := svm.Fit(context.Background(), data, options)
	if err != nil {
		return err
	}
	seconds, got, worst := time.Since(began).Seconds(), model.Summary(), math.NaN()
	if got.Status == lp.Optimal {
		b.check(c.reference, result{Status: got.Status.String(), Objective: got.Objective, Bound: got.Bound}, solve.DefaultTolerance)
	}
	options.Settings.Verbose, options.Settings.Progress = true, func(lp.Summary) {}
	options.Settings.Log = func(message string) {
		_, number, _ := strings.Cut(message, "condition number ")
		if condition, err := strconv.ParseFloat(number, 64); err == nil && !(condition <= worst) {
			worst = condition
		}
	}
	_, err = svm.Fit(context.Background(), data, options)
	row(c.Name, method.String(), got.Status.String(), whole(got.Iterations), whole(got.InnerIterations), figure(worst), figure(seconds))
	return err
}

// sketchShapes solves basis pursuit on Gaussian matrices, with some share of their entries kept.
func (b *bench) sketchShapes() error {
	header("basis pursuit", "direct seconds", "sketch seconds", "sketch over direct", "auto runs")
	for _, c := range []struct {
		rows, cols int
		density    float64
	}{{250, 25_000, 1}, {1000, 100_000, 1}, {1000, 50_000, 0.05}, {1000, 50_000, 0.2}, {2000, 50_000, 0.2}} {
		name := fmt.Sprintf("%d × %d, %g%% of entries", c.rows, c.cols, 100*c.density)
		if !b.only.MatchString(name) {
			continue
		}
		data, err := gaussianSensing(c.rows, c.cols, c.density)
		if err != nil {
			return err
		}
		var seconds []float64
		for _, linear := range []ipm.Linear{ipm.Cholesky, ipm.SparseSketch} {
			began := time.Now()
			got, err := bp.Recover(context.Background(), data.X, data.Y, bp.Options{Settings: solve.Settings{Method: ipm.Method{Linear: linear}}})
			if err != nil {
				return err
			}
			seconds = append(seconds, time.Since(began).Seconds())
			b.check(reference{Name: name}, result{Status: got.Status.String()}, 0)
		}
		chosen := ipm.Method{}
		if factor.SketchPays(data.X) {
			chosen.Linear = ipm.SparseSketch
		}
		row(name, figure(seconds[0]), figure(seconds[1]), figure(seconds[1]/seconds[0]), chosen.String())
	}
	return nil
}
