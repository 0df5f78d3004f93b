package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/sice"
)

type siceCase struct {
	reference
	Lambda, Ridge float64
	Infeasible    int     `json:"infeasible_columns"`
	Smallest      float64 `json:"smallest_feasible_lambda"`
}

// sampledColumns stand for all in the peer's total.
const sampledColumns = 5

func (b *bench) sice() error {
	header("case", "columns", "gap", "peak MB", "seconds", "peer seconds a column", "ratio to all columns")
	var all comparison
	for _, c := range append(slices.Clone(b.cases.SICE), siceCase{reference: reference{Name: "stocks-0.02", File: "matrix/stocks.csv.gz"}, Lambda: 0.02}) {
		if !b.only.MatchString(c.Name) {
			continue
		}
		args := []string{"fit", b.path(c.File), "--lambda", number(c.Lambda), "--ridge", number(c.Ridge), "--tol", "1e-6"}
		got := b.timed("sice", args...)
		if c.Infeasible > 0 {
			if len(got.Infeasible) != c.Infeasible || math.Abs(got.Smallest/c.Smallest-1) > 1e-6 {
				b.fail(c.Name, "the infeasible columns or the smallest lambda differ")
			}
			row(c.Name, fmt.Sprintf("%d infeasible below λ %.7g", len(got.Infeasible), got.Smallest), "–", figure(got.megabytes), figure(got.Seconds.Solve), "–", "–")
			continue
		}
		b.check(c.reference, got, 1e-6)
		each := b.raceColumns(c, got.Variables, args)
		ratio := all.add(got.Seconds.Solve/float64(got.Variables), each)
		row(c.Name, whole(got.Variables), small(got.Gap), figure(got.megabytes), figure(got.Seconds.Solve), each.show(each.seconds), each.show(ratio))
	}
	b.headline(fmt.Sprintf("Precision matrices, mean of %d, extrapolated", len(all.ratios)), "HiGHS", all)
	fmt.Println()
	if err := b.graphs(); err != nil {
		return err
	}
	return b.sectors()
}

func (b *bench) raceColumns(c siceCase, columns int, args []string) (mean timing) {
	for sample := range sampledColumns {
		one := slices.Concat(args, []string{"--columns", whole(1 + sample*columns/sampledColumns)})
		ours, err := b.once("sice", one...)
		b.keep(err)
		_, method, _ := strings.Cut(mean.how, " ")
		best := b.raceCommand(reference{Name: c.Name, Optimum: ours.Objective, Method: method}, "sice", one...)
		mean = timing{mean.seconds + best.seconds/sampledColumns, best.how}
	}
	return mean
}

func (b *bench) graphs() error {
	const samples, variables = 400, 100
	header("graph, 400 × 100", "precision / recall by cv", "by ebic", "by stars")
	for graph, name := range []string{"band", "hub", "random"} {
		data, truth, err := datasets.GaussianGraph(datasets.Graph(graph), samples, variables, 1)
		if err != nil {
			return err
		}
		planted, cells := 0.0, []string{name}
		for pair := range variables * variables {
			if i, j := pair/variables, pair%variables; i < j && truth.At(i, j) != 0 {
				planted++
			}
		}
		for _, selection := range []sice.Selection{sice.CrossValidation, sice.EBIC, sice.StARS} {
			estimate, err := sice.Fit(context.Background(), data, sice.Options{Select: selection})
			if err != nil {
				return err
			}
			right := share(estimate.Edges(), func(e sice.Edge) bool { return truth.At(e.From, e.To) != 0 })
			cells = append(cells, fmt.Sprintf("%.2f / %.2f", right, right*float64(len(estimate.Edges()))/planted))
		}
		row(cells...)
	}
	return nil
}

func share(edges []sice.Edge, is func(sice.Edge) bool) float64 {
	count := 0.0
	for _, e := range edges {
		if is(e) {
			count++
		}
	}
	return count / float64(len(edges))
}

func (b *bench) sectors() error {
	text, err := os.ReadFile(b.path("matrix/stocks.sectors.csv"))
	if err != nil {
		return err
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return err
	}
	sector, sizes, pairs := map[string]string{}, map[string]float64{}, 0.0
	for _, record := range records[1:] {
		sector[record[0]], pairs = record[1], pairs+sizes[record[1]]
		sizes[record[1]]++
	}
	data, err := b.load("matrix/stocks.csv.gz", datasets.Unlabelled)
	if err != nil {
		return err
	}
	fmt.Printf("\n- Of all pairs of stocks, %.0f%% are in one sector.\n", 200*pairs/float64(len(sector)*(len(sector)-1)))
	for _, lambda := range []float64{0.2, 0.1, 0.05} {
		e, err := sice.Fit(context.Background(), data, sice.Options{Lambda: lambda})
		if err != nil {
			return err
		}
		within := share(e.Edges(), func(edge sice.Edge) bool { return sector[e.Names[edge.From]] == sector[e.Names[edge.To]] })
		fmt.Printf("- Of the %d edges at λ %g, %.0f%% are.\n", len(e.Edges()), lambda, 100*within)
	}
	return nil
}
