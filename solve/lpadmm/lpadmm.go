package lpadmm

import (
	"context"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// Step says how the projection's linear system is solved.
type Step int

const (
	// AnyStep takes the first of the others that applies and fits in memory.
	AnyStep Step = iota
	// ClosedForm needs rows that are orthogonal and equally long, and costs two products.
	ClosedForm
	// Factorisation factors the system once, on the matrix's smaller side.
	Factorisation
	// CoordinateDescent is accelerated coordinate descent, at the cost of one column a step.
	CoordinateDescent
	// ConjugateGradients needs only the matrix's two products.
	ConjugateGradients
)

func (s Step) validate() error {
	if s < AnyStep || s > ConjugateGradients {
		return fmt.Errorf("lpadmm: step %d does not exist; use one of this package's constants", s)
	}
	return nil
}

// Method is LPADMM with restarted Halpern acceleration. It suits matrices with a fast product, above
// all those with orthonormal rows.
type Method struct {
	Step Step
}

// String returns the method's name.
func (Method) String() string { return "lpadmm" }

// Run is called by solve.Solve.
func (l Method) Run(ctx context.Context, m *monitor.Monitor) error {
	if err := l.Step.validate(); err != nil {
		return err
	}
	if program := monitor.Declared(m).Analysis; program != nil {
		return runFramed(ctx, m, program)
	}
	s, err := newSolver(ctx, m, l.Step)
	if err != nil {
		return err
	}
	monitor.LimitPolish(m, 1)
	err = s.run(ctx)
	if err != nil && m.Offer(s.point()) {
		return nil
	}
	return err
}

func (s *solver) run(ctx context.Context) error {
	for {
		if err := s.monitor.Next(ctx); err != nil {
			return err
		}
		if err := s.projection.project(ctx, s.columns.v, s.rows.v, s.columns.u, s.rows.u, s.residual*s.innerAccuracy); err != nil {
			return err
		}
		restart := s.shouldRestart()
		s.reflect(restart)
		if math.IsNaN(s.residual) {
			return verdict.ErrStalled
		}
		if !restart && s.due(s.monitor) {
			_, y := s.point()
			if y = s.repaired(ctx, y); y != nil && s.monitor.Offer(nil, y) {
				return nil
			}
		}
		if restart {
			s.restart()
		} else if done, err := s.check(s.monitor, s); done || err != nil {
			return err
		}
		s.monitor.Glimpse(s.point)
	}
}
