package main

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/lp"
)

// combinatorial solves programs with no loss to find, whose nearly integral vertices suit the simplex method.
func (b *bench) combinatorial() error {
	digits, err := b.load("embeddable/digits.svm.gz", datasets.Unlabelled)
	if err != nil {
		return err
	}
	generalHeader()
	for _, c := range []struct {
		name    string
		problem func() (*lp.Problem, error)
	}{
		{"Facility location", func() (*lp.Problem, error) { return facilityLocation(mat.DenseCopyOf(digits.X), 300, 20) }},
		{"Minimum-cost flow", func() (*lp.Problem, error) { return randomFlow(5000, 10) }},
	} {
		if b.only.MatchString(c.name) {
			b.headline(c.name, generalPeer, oneCase(b.raceGeneral(c.name, b.written(c.problem()))))
		}
	}
	return nil
}

// facilityLocation serves each of the first n points from one of them, which costs the price to open.
func facilityLocation(points *mat.Dense, n int, price float64) (*lp.Problem, error) {
	var builder lp.Builder
	open := make([]lp.Variable, n)
	for j := range open {
		open[j] = builder.Variable(price, 0, 1)
	}
	for i := range n {
		served := make([]lp.Term, n)
		for j := range n {
			share := builder.NonNegative(floats.Distance(points.RawRowView(i), points.RawRowView(j), 2))
			builder.AtMost(0, share.Times(1), open[j].Times(-1))
			served[j] = share.Times(1)
		}
		builder.Equal(1, served...)
	}
	return builder.Problem()
}

// randomFlow has that many arcs out of each node. Its supplies are those of a random flow, so it is feasible.
func randomFlow(nodes, arcs int) (*lp.Problem, error) {
	var builder lp.Builder
	random := rand.New(rand.NewPCG(1, 1))
	balance, supply := make([][]lp.Term, nodes), make([]float64, nodes)
	for from := range nodes {
		for range arcs {
			to, capacity := (from+1+random.IntN(nodes-1))%nodes, 1+random.IntN(20)
			flow, planted := builder.Variable(float64(1+random.IntN(100)), 0, float64(capacity)), float64(random.IntN(capacity))
			balance[from], balance[to] = append(balance[from], flow.Times(1)), append(balance[to], flow.Times(-1))
			supply[from] += planted
			supply[to] -= planted
		}
	}
	for node, terms := range balance {
		builder.Equal(supply[node], terms...)
	}
	return builder.Problem()
}
