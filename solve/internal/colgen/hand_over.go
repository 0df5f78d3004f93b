package colgen

import (
	"github.com/sparselp/sparselp/solve/internal/benders"
)

// These were chosen on sonar, Samson, digits, words and census features, at noises from 0.01 to 0.5.
const (
	// A master below cheapRound operations takes some milliseconds, and a first one above dearStart shows that the candidates are long.
	cheapRound, dearStart = 2e7, 2e9
	// Where the bound is ownMass for each column of the working set, columns need anchors of their own, and the set will grow.
	ownMass = 0.3
	// The master may cost this many rounds of package benders, where it will grow and where it may not.
	ifGrowing, otherwise = 1.0 / 16, 1
	// Up to smallRank, a reduced program has so few features that the master stays the quicker.
	smallRank = 10
)

// outgrown reports whether package benders should take over, and gives it a start if the anchors are few.
func (s *search) outgrown(byColumns func() *benders.Solver) (start []float64, _ bool) {
	cost := s.masterCost()
	if cost < cheapRound || s.Rank > 0 && s.Rank <= smallRank || byColumns() == nil {
		return nil, false
	}
	_, bound := s.monitor.Best()
	if s.Rank == 0 && (s.misfits == nil && cost > dearStart || s.misfits != nil && bound > ownMass*float64(len(s.weights))) {
		return nil, cost > ifGrowing*byColumns().RoundCost()
	}
	return s.diagonal, s.diagonal != nil && cost > otherwise*byColumns().RoundCost()
}

// masterCost estimates the simple operations of the next master, at its usual 30 iterations.
func (s *search) masterCost() float64 {
	_, d := s.M.Dims()
	features := 0
	for _, i := range s.rows.items {
		index, _ := s.M.Row(i)
		features = min(d, features+len(index))
	}
	k := float64(len(s.rows.items))
	return 30 * float64(len(s.columns.items)) * k * k * (float64(features) + k)
}
