package lpadmm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// Plain is the paper's Algorithm 1 as it is printed: a slack for each inequality, one fixed ρ for all
// rows, and no averaging or restarts. It is for comparison with the paper, and [Method] needs several
// times fewer iterations.
type Plain struct {
	// Step is how step 1 is solved. The paper takes CoordinateDescent, or ClosedForm where it applies.
	// AnyStep takes the closed form, and otherwise a factorisation.
	Step Step
	// Rho is the penalty ρ. Zero means 1.
	Rho float64
}

// String returns the method's name.
func (Plain) String() string { return "lpadmm-plain" }

// Run is called by solve.Solve.
func (p Plain) Run(ctx context.Context, m *monitor.Monitor) error {
	if err := p.Step.validate(); err != nil {
		return err
	}
	if !(p.Rho >= 0) || math.IsInf(p.Rho, 0) {
		return fmt.Errorf("lpadmm: Rho is %v; it must be positive and finite", p.Rho)
	}
	s, err := newPlainSolver(ctx, m, p)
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

// plainSolver works on the paper's form (7): minimise f(y) subject to A·x = b and x = y.
type plainSolver struct {
	monitor *monitor.Monitor
	// form is nil when the problem's own operator is used.
	form       *standard.Form
	projection projection
	f          []piecewise.Func
	b          []float64
	rho        float64
	// zx and zy are the multipliers of the two constraints.
	y, zx, zy []float64
	// ux, ur, vx and vr are the projection's arguments.
	ux, ur, vx, vr []float64
	residual       float64
	checks
}

func newPlainSolver(ctx context.Context, m *monitor.Monitor, p Plain) (*plainSolver, error) {
	s := &plainSolver{monitor: m, rho: cmp.Or(p.Rho, 1), residual: math.Inf(1), checks: checks{innerAccuracy: 1}}
	problem := m.Problem
	multiple, orthogonal := operator.Orthogonal(problem.A)
	orthogonal = orthogonal && problem.RowLower != nil && slices.Equal(problem.RowLower, problem.RowUpper)
	switch {
	case orthogonal && (p.Step == AnyStep || p.Step == ClosedForm):
		_, cols := problem.A.Dims()
		for j := range cols {
			s.f = append(s.f, piecewise.Column(problem, j))
		}
		s.b = problem.RowLower
		s.projection = newClosedForm(problem.A, m.Team, multiple, slices.Repeat([]float64{1}, len(s.b)))
	case p.Step == ClosedForm:
		return nil, errors.New("lpadmm: the closed-form step needs equations with orthogonal rows of one length; use another step")
	default:
		if err := s.addSlacks(ctx, p.Step); err != nil {
			return nil, err
		}
	}
	rows, cols := len(s.b), len(s.f)
	s.y, s.zy, s.ux, s.vx = make([]float64, cols), make([]float64, cols), make([]float64, cols), make([]float64, cols)
	s.zx, s.ur, s.vr = make([]float64, rows), make([]float64, rows), make([]float64, rows)
	return s, nil
}

// addSlacks writes the scaled problem with equations alone.
func (s *plainSolver) addSlacks(ctx context.Context, step Step) (err error) {
	if s.form, err = standard.New(ctx, s.monitor.Problem); err != nil {
		return err
	}
	var rows operator.Builder
	s.f, s.b = slices.Clone(s.form.Columns), slices.Clone(s.form.RowLower)
	for i, upper := range s.form.RowUpper {
		rows.AddAll(0, 1)(s.form.A.Row(i))
		if lower := s.b[i]; lower != upper {
			rows.Add(len(s.f), -1)
			s.f, s.b[i] = append(s.f, piecewise.Func{Lower: lower, Upper: upper}), 0
		}
		rows.EndRow()
	}
	a, err := rows.Matrix(len(s.f))
	if err != nil {
		return err
	}
	equations, ones := &standard.Form{A: a, Transposed: a.Transpose()}, slices.Repeat([]float64{1}, len(s.b))
	switch step {
	case CoordinateDescent:
		s.projection = newAccelerated(s.monitor, equations, ones)
	case ConjugateGradients:
		s.projection = newIterative(s.monitor, a, ones)
	default:
		direct, _ := newFactored(ctx, s.monitor, equations, ones)
		s.projection = direct
		return direct.Update(ctx)
	}
	return nil
}

func (s *plainSolver) run(ctx context.Context) error {
	for {
		if err := s.monitor.Next(ctx); err != nil {
			return err
		}
		if err := s.iterate(ctx); err != nil {
			return err
		}
		if math.IsNaN(s.residual) {
			return verdict.ErrStalled
		}
		if done, err := s.check(s.monitor, s); done || err != nil {
			return err
		}
		s.monitor.Glimpse(s.point)
	}
}

// iterate takes steps 1 to 3. The linear part of f goes with x, as c does in the paper, and its ℓ₁
// part with y, as in the paper's form (15).
func (s *plainSolver) iterate(ctx context.Context) error {
	for j, f := range s.f {
		s.ux[j] = s.y[j] - (s.zy[j]+(f.Left+f.Right)/2)/s.rho
	}
	for i, b := range s.b {
		s.ur[i] = b - s.zx[i]/s.rho
	}
	if err := s.projection.project(ctx, s.vx, s.vr, s.ux, s.ur, s.residual*s.innerAccuracy); err != nil {
		return err
	}
	squares := 0.0
	for j, f := range s.f {
		x, l1 := s.ux[j]+s.vx[j]/2, (f.Right-f.Left)/2
		f.Left, f.Right = -l1, l1
		y := f.Prox(x+s.zy[j]/s.rho, 1/s.rho)
		s.zy[j] += s.rho * (x - y)
		squares += (x-y)*(x-y) + (y-s.y[j])*(y-s.y[j])
		s.vx[j], s.y[j] = y-s.y[j], y
	}
	for i, b := range s.b {
		violation := s.ur[i] + s.vr[i]/2 - b
		s.zx[i] += s.rho * violation
		s.vr[i], squares = -violation, squares+violation*violation
	}
	s.residual = math.Sqrt(squares)
	return nil
}

func (s *plainSolver) point() (x, y []float64) {
	x, y = slices.Clone(s.y), make([]float64, len(s.zx))
	kernel.Scale(y, -1, s.zx)
	if s.form == nil {
		return x, y
	}
	return s.form.Restore(x[:len(s.form.Columns)], y)
}

// rays returns the last steps, which iterate leaves in vx and vr.
func (s *plainSolver) rays() (x, y []float64) {
	if s.form == nil {
		return s.vx, s.vr
	}
	return s.form.RestoreRays(s.vx[:len(s.form.Columns)], s.vr)
}
