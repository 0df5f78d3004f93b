package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/sparselp/sparselp/models/bp"
	"github.com/sparselp/sparselp/solve"
)

// threshold bisects on the number of non-zeros, for a few random signals at each number of measurements.
func (b *bench) threshold() error {
	const length, trials = 1024, 3
	var theory, measured plotter.XYs
	for step := 1; step < 100; step++ {
		theory = append(theory, plotter.XY{X: float64(step) / 100, Y: donohoTanner(float64(step) / 100)})
	}
	farthest := 0.0
	for _, delta := range []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8} {
		rows, mean := int(delta*length), 0.0
		for seed := range uint64(trials) {
			low, high := 1, rows
			for high-low > 1+rows/100 {
				found, err := recovers(length, rows, (low+high)/2, seed)
				if err != nil {
					return err
				}
				if found {
					low = (low + high) / 2
				} else {
					high = (low + high) / 2
				}
			}
			mean += float64(low+high) / float64(2*rows*trials)
		}
		measured, farthest = append(measured, plotter.XY{X: delta, Y: mean}), max(farthest, math.Abs(mean-donohoTanner(delta)))
	}
	fmt.Printf("- At length %d the measured threshold is within %.3f of the curve.\n", length, farthest)
	if b.plots == "" {
		return nil
	}
	picture := plot.New()
	picture.X.Label.Text, picture.Y.Label.Text = "measurements / length", "non-zeros / measurements"
	if err := cmp.Or(plotutil.AddLines(picture, "Donoho–Tanner", theory), plotutil.AddScatters(picture, "measured", measured)); err != nil {
		return err
	}
	return picture.Save(16*vg.Centimeter, 11*vg.Centimeter, filepath.Join(b.plots, "threshold.svg"))
}

func recovers(length, rows, nonZeros int, seed uint64) (bool, error) {
	signal, measured, err := bp.Generate(bp.Hadamard, length, rows, nonZeros, seed)
	if err != nil {
		return false, err
	}
	a, err := bp.Hadamard.Rows(length, measured.Rows)
	if err != nil {
		return false, err
	}
	result, err := bp.Recover(context.Background(), a, measured.Values, bp.Options{Settings: solve.Settings{Tolerance: 1e-7, MaxIterations: 50000}})
	return err == nil && floats.Distance(result.X, signal, 2) < 1e-5*floats.Norm(signal, 2), err
}

// donohoTanner is the weak threshold for signed signals, in the form of Donoho, Maleki and Montanari (2009).
func donohoTanner(delta float64) (rho float64) {
	for z := 0.002; z < 5; z += 0.002 {
		tail := 2 * ((1+z*z)*distuv.UnitNormal.CDF(-z) - z*distuv.UnitNormal.Prob(z))
		rho = max(rho, (1-tail/delta)/(1+z*z-tail))
	}
	return rho
}
