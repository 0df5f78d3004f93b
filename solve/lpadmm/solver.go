package lpadmm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/solve/internal/standard"
)

// solver is the state of Method.
type solver struct {
	monitor *monitor.Monitor
	// form is nil when the problem's own operator is used.
	form                *standard.Form
	a                   lp.Operator
	projection          projection
	columns, rows       part
	rho, equationWeight float64
	// normSquared is ‖A‖², if the linear step has a closed form.
	normSquared float64
	// rhoRatio is ρ over its first value.
	rhoRatio float64

	// residual is the norm of the fixed-point residual, previous its last value, and first its value
	// just after the last restart.
	residual, previous, first float64
	sinceRestart              int
	checks
	x, y []float64
}

const (
	// matrixFree is the rows × columns above which an operator with no stored entries is not written
	// out. At 8 bytes each, the values alone would take 160 MB.
	matrixFree = 20_000_000
	// affordable is the most that a factorisation may cost: that of a dense one of order about 13,000.
	affordable = min(10_000_000_000, math.MaxInt)
	// closedFormEquationWeight and factoredEquationWeight make equations heavier than inequalities,
	// since they are always active. They are round values; the second is lower, since it enters the
	// condition number of a factored matrix.
	closedFormEquationWeight, factoredEquationWeight = 1e4, 1e3
)

func newSolver(ctx context.Context, m *monitor.Monitor, step Step) (*solver, error) {
	s := &solver{monitor: m, a: m.Problem.A, columns: part{team: m.Team}, rows: part{team: m.Team}, residual: math.Inf(1), rhoRatio: 1, checks: checks{innerAccuracy: 1}}
	rows, cols := s.a.Dims()
	multiple, orthogonal := operator.Orthogonal(s.a)
	projector := projectorMultiple(s.a)
	var x, y []float64
	if m.Start != nil {
		x, y = m.Start.X, m.Start.Y
	}
	switch {
	case orthogonal && (step == AnyStep || step == ClosedForm):
		m.Logf("lpadmm: the rows are orthogonal, so the linear step has a closed form")
		s.adopt(m.Problem)
		s.weigh(func(int) float64 { return multiple }, closedFormEquationWeight)
		s.projection, s.normSquared = newClosedForm(s.a, m.Team, multiple, s.rows.weights), multiple
	case projector > 0 && (step == AnyStep || step == ClosedForm):
		m.Logf("lpadmm: the matrix is a multiple of a projector, so the linear step has a closed form")
		s.adopt(m.Problem)
		s.weigh(func(int) float64 { return multiple }, 1)
		s.projection, s.normSquared = onRange{s.a, projector, s.rows.weights[0]}, projector*projector
	case step == ClosedForm:
		return nil, errors.New("lpadmm: the closed-form step needs orthogonal rows of one length; use another step")
	case step == ConjugateGradients || step == AnyStep && !operator.Stored(s.a) && rows*cols > matrixFree:
		m.Logf("lpadmm: taking the linear step by conjugate gradients")
		s.adopt(m.Problem)
		s.weigh(func(int) float64 { return multiple }, 1)
		s.projection = newIterative(m, s.a, s.rows.weights)
	default:
		if err := s.prepare(ctx, step); err != nil {
			return nil, err
		}
		x, y = s.form.Start(m.Start)
	}
	s.begin(x, y)
	return s, nil
}

// projectorMultiple returns c if a is AᵀA with A·Aᵀ = c·I, and otherwise zero.
func projectorMultiple(a lp.Operator) float64 {
	if gram, ok := a.(*operator.Gram); ok {
		if multiple, orthogonal := operator.Orthogonal(gram.A); orthogonal {
			return multiple
		}
	}
	return 0
}

// weigh sets K to the inverse of each row's squared norm, times equations for an equation.
func (s *solver) weigh(squaredNorm func(i int) float64, equations float64) {
	s.rows.weights, s.equationWeight = make([]float64, len(s.rows.funcs)), equations
	for i, h := range s.rows.funcs {
		s.rows.weights[i] = 1 / cmp.Or(squaredNorm(i), 1)
		if isEquation(h) {
			s.rows.weights[i] *= equations
		}
	}
	if !slices.ContainsFunc(s.rows.funcs, func(h piecewise.Func) bool { return !isEquation(h) }) {
		s.rows.sides = s.rows.sides[:0]
		for _, h := range s.rows.funcs {
			s.rows.sides = append(s.rows.sides, -h.Left)
		}
	}
}

func isEquation(h piecewise.Func) bool {
	return h.Left == h.Right && math.IsInf(h.Lower, 0) && math.IsInf(h.Upper, 0)
}

// adopt takes the problem without presolve or scaling, which would lose its fast product.
func (s *solver) adopt(p *lp.Problem) {
	rows, cols := p.A.Dims()
	s.rows.funcs = make([]piecewise.Func, rows)
	for i := range rows {
		s.rows.funcs[i] = piecewise.Row(p.RowBounds(i))
	}
	if s.columns.runs = findRuns(p); s.columns.runs != nil {
		return
	}
	s.columns.funcs = make([]piecewise.Func, cols)
	for j := range cols {
		s.columns.funcs[j] = piecewise.Column(p, j)
	}
}

// prepare writes the matrix out, scales it, and chooses between a factorisation and coordinate descent.
func (s *solver) prepare(ctx context.Context, step Step) (err error) {
	if s.form, err = standard.NewFolded(ctx, s.monitor.Problem); err != nil {
		return err
	}
	f := s.form
	s.a, s.columns.funcs, s.rows.funcs = f.A, append([]piecewise.Func{}, f.Columns...), append([]piecewise.Func{}, f.Rows...)
	squaredNorm := func(i int) float64 {
		_, value := f.A.Row(i)
		return kernel.Dot(value, value)
	}
	if step != CoordinateDescent {
		s.weigh(squaredNorm, factoredEquationWeight)
		if p, cost := newFactored(ctx, s.monitor, f, s.rows.weights); step == Factorisation || cost < affordable {
			s.monitor.Logf("lpadmm: taking the linear step by a factorisation of order %d", p.B.Cols)
			s.projection = p
			return p.Update(ctx)
		}
	}
	s.monitor.Logf("lpadmm: taking the linear step by accelerated coordinate descent")
	// Heavy equations would make the system too ill-conditioned for coordinate descent.
	s.weigh(squaredNorm, 1)
	s.projection = newAccelerated(s.monitor, f, s.rows.weights)
	return nil
}

// begin sets ρ to the size of the costs over that of the bounds, and z to match a point, if any.
func (s *solver) begin(x, y []float64) {
	rows, cols := s.a.Dims()
	s.columns.allocate(cols)
	s.rows.allocate(rows)
	s.x, s.y = kernel.Aligned(cols), make([]float64, rows)
	costs, sides := 0.0, 0.0
	s.columns.eachRun(0, cols, func(f piecewise.Func, from, to int) {
		costs += float64(to-from) * max(f.Left*f.Left, f.Right*f.Right)
	})
	for i, h := range s.rows.funcs {
		// An equation's extra weight says nothing of the size of its right-hand side.
		weight := s.rows.weights[i]
		if isEquation(h) {
			weight /= s.equationWeight
		}
		s.rows.anchor[i], sides = max(-h.Right, min(-h.Left, 0)), sides+weight*max(h.Left*h.Left, h.Right*h.Right)
	}
	s.rho = 1
	if costs > 0 && sides > 0 {
		s.rho = math.Sqrt(costs / sides * float64(rows) / float64(max(rows, cols)))
	}
	if slices.ContainsFunc(x, func(v float64) bool { return v != 0 }) {
		s.a.MulT(s.columns.anchor, y)
		kernel.Scale(s.columns.anchor, 1/s.rho, s.columns.anchor)
		kernel.Axpy(s.columns.anchor, 1, x)
		s.a.Mul(s.rows.anchor, x)
		for i, weight := range s.rows.weights {
			s.rows.anchor[i] -= y[i] / (s.rho * weight)
		}
	}
	for _, p := range []*part{&s.columns, &s.rows} {
		p.reflect(p.anchor, 0, s.rho)
		p.primal(p.anchorPrimal)
	}
}

// point returns the proximal point, which has exact zeros, and the duals of the rows' proximal step.
func (s *solver) point() (x, y []float64) {
	s.columns.primal(s.x)
	for i, weight := range s.rows.weights {
		s.y[i] = s.rows.funcs[i].Prox(-s.rho*weight*s.rows.z[i], s.rho*weight)
	}
	if s.form == nil {
		return s.x, s.y
	}
	return s.form.Restore(s.x, s.y)
}
