package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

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

// sketchShapes times only the first iterations, which cost each method about what later ones do.
func (b *bench) sketchShapes() error {
	const iterations = 3
	header("dense basis pursuit, first 3 iterations", "direct seconds", "sketch seconds", "sketch over direct")
	for _, size := range [][2]int{{250, 25_000}, {500, 50_000}, {1000, 100_000}} {
		name := fmt.Sprintf("%d × %d", size[0], size[1])
		if !b.only.MatchString(name) {
			continue
		}
		data, err := gaussianSensing(size[0], size[1])
		if err != nil {
			return err
		}
		var seconds []float64
		for _, linear := range []ipm.Linear{ipm.Cholesky, ipm.SparseSketch} {
			began := time.Now()
			_, err := bp.Recover(context.Background(), data.X, data.Y, bp.Options{Settings: solve.Settings{Method: ipm.Method{Linear: linear}, MaxIterations: iterations}})
			b.keep(err)
			seconds = append(seconds, time.Since(began).Seconds())
		}
		row(name, figure(seconds[0]), figure(seconds[1]), figure(seconds[1]/seconds[0]))
	}
	return nil
}
