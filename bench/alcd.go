package main

import (
	"context"
	"slices"
	"time"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/svm"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/alcd"
)

// plainALCD runs AL-CD as its paper prints it on the SVMs, beside our block steps.
func (b *bench) plainALCD() error {
	const tolerance, limit = 1e-2, 20 * time.Second
	header("case: gap, seconds", "primal as printed", "dual as printed", "our alcd-dual")
	for _, c := range b.cases.SVM {
		if !slices.Contains([]string{"a1a", "dexter", "dna", "w8a", "news20"}, c.Name) || !b.only.MatchString(c.Name) {
			continue
		}
		data, err := b.load(c.File, datasets.Labelled)
		if err != nil {
			return err
		}
		cells := []string{c.Name}
		for _, method := range []solve.Method{alcd.Plain{Side: alcd.Primal}, alcd.Plain{Side: alcd.Dual}, alcd.Method{Side: alcd.Dual}} {
			began := time.Now()
			model, err := svm.Fit(context.Background(), data, svm.Options{Lambda: c.Lambda, Settings: solve.Settings{Method: method, Tolerance: tolerance, TimeLimit: limit, Threads: 1}})
			if err != nil {
				return err
			}
			got := model.Summary()
			if got.Status == lp.Optimal {
				b.check(c.reference, result{Status: got.Status.String(), Objective: got.Objective, Bound: got.Bound}, tolerance)
			}
			cells = append(cells, small(got.Gap)+", "+figure(time.Since(began).Seconds()))
		}
		row(cells...)
	}
	return nil
}
