package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
)

func (b *bench) sketch() error {
	header("case", "solver", "status", "iterations", "CG steps", "largest condition number", "seconds")
	for _, c := range b.svmCases("exact") {
		if c.Name != "arcene" && c.Name != "dexter" {
			continue
		}
		for _, solver := range []string{"ipm", "ipm-sketch", "ipm-cg"} {
			args := b.trainArgs(c, "--solver", solver, "--time-limit", "10s")
			got, worst := b.timed("l1svm", args...), math.NaN()
			if got.Status == "optimal" {
				b.check(c.reference, got, 1e-4)
			}
			var conditions []float64
			for _, match := range b.log("l1svm", args...).says(`condition number (\S+)`) {
				value, err := strconv.ParseFloat(match[1], 64)
				b.keep(err)
				conditions = append(conditions, value)
				worst = slices.Max(conditions)
			}
			row(c.Name, solver, got.Status, whole(got.Iterations), whole(got.InnerIterations), figure(worst), figure(got.Seconds.Solve))
		}
	}
	fmt.Println()
	return b.sketchShapes()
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
