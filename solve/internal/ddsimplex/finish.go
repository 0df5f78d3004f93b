package ddsimplex

import (
	"cmp"
	"context"
	"errors"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// A row is widened by these shares of its terms in turn, until it can be met and the monitor takes the
// point. The second covers the rounding of its data. The last leaves Farkas's certificate a margin that
// float64 can check.
var widenings = []float64{0, 8 * dd.Roundoff, 1e-13, 1e-11}

const errBorderline verdict.Stall = "the rows contradict each other, but by too little for float64 to prove it"

// Finish solves the monitor's problem from the best point that it has seen.
func Finish(ctx context.Context, m *monitor.Monitor) error {
	start := monitor.BestPoint(m)
	if program := monitor.Declared(m).Losses; program != nil {
		return finishMaxSum(ctx, m, program, start)
	}
	program, err := fromProblem(ctx, m.Problem)
	if err != nil {
		return err
	}
	s, shares := New(program, start), widenings
	if m.Problem.Certifier != nil {
		// A certifier lets a point off its rounding, so the bound must too.
		shares = shares[1:]
	}
	for _, share := range shares {
		err = s.Run(ctx, share, m.Next)
		switch {
		case err == nil || errors.Is(err, ErrUnbounded):
			if err := s.offer(m, err); !errors.Is(err, verdict.ErrStalled) {
				return err
			}
		case errors.Is(err, ErrTooLarge) || !errors.Is(err, ErrInfeasible) && !errors.Is(err, verdict.ErrStalled):
			return err
		}
		if share != shares[len(shares)-1] {
			s.Restart()
		}
	}
	if errors.Is(err, ErrInfeasible) {
		return cmp.Or(m.Refute(nil, s.Duals()), error(errBorderline))
	}
	return verdict.ErrUnrepresentable
}

// offer hands the monitor the end of a run, and returns nil if that solves the problem.
func (s *Solver) offer(m *monitor.Monitor, ending error) error {
	bound := s.Bound()
	for _, x := range [][]float64{s.Vertex(), s.Point()} {
		if monitor.OfferWithBound(m, x, s.Duals(), bound) && ending == nil {
			return nil
		}
	}
	if ending != nil {
		return cmp.Or(m.Refute(s.Ray(), nil), verdict.ErrStalled)
	}
	return verdict.ErrStalled
}
