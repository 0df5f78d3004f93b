package ddsimplex

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/verdict"
)

var (
	// ErrInfeasible means that the violations cannot be removed. The duals are then Farkas's certificate.
	ErrInfeasible = errors.New("the rows cannot be met")
	// ErrUnbounded means that nothing blocks a move that lowers the objective.
	ErrUnbounded = errors.New("the objective falls without end")
)

// ErrTooLarge is a stall for want of time or memory.
const ErrTooLarge verdict.Stall = "float64 cannot close the gap, and the problem is too large to finish in extended precision"

const (
	// maxOrder is the largest basis. A pivot there takes some 50 ms.
	maxOrder = 1500
	// maxWork is a minute or so of products, after which a stall is the lesser evil.
	maxWork = min(20_000_000_000, math.MaxInt/2)
	// pivotsPerLine, times the rows and columns, is ten times what the simplex method usually needs.
	pivotsPerLine = 30
	// refreshEvery pivots, the point is recomputed from the basis, so that errors do not build up.
	refreshEvery = 50
	// perturbation is the relative widening that breaks ties: a millionth of float64's rounding, and
	// still ten million times this arithmetic's.
	perturbation = 1e-22
)

// Solver holds a point and a basis, from which it can go on after the rows have been widened.
type Solver struct {
	basis
	x        []dd.Float
	activity measured
	// lower and upper are the widened bounds of the rows.
	lower, upper []dd.Float
	// violated is −1 for a row below its range and +1 for one above, and violations counts those.
	violated   []float64
	violations int

	duals, dualActivity measured
	// move is the last direction of the basic columns, and rowMove that of the activity.
	move, rowMove measured
	entering      candidate
	random        *sampling.Source
}

// New returns a solver at the given point, or at the origin for nil, moved into the columns' bounds.
func New(p *Program, start []float64) *Solver {
	rows, cols := len(p.RowLower), len(p.Columns)
	s := &Solver{
		basis: basis{Program: p, columnSlot: slices.Repeat([]int{-1}, cols), rowSlot: slices.Repeat([]int{-1}, rows)},
		x:     make([]dd.Float, cols), lower: make([]dd.Float, rows), upper: make([]dd.Float, rows), violated: make([]float64, rows),
		activity: newMeasured(rows), rowMove: newMeasured(rows), duals: newMeasured(rows), dualActivity: newMeasured(cols),
		random: sampling.NewSource(1, 0),
	}
	for j := range s.x {
		if start != nil {
			s.x[j].Hi = start[j]
		}
		s.x[j].Hi = p.Columns[j].Clamp(s.x[j].Hi)
	}
	return s
}

// Run solves the program with each row widened by a share of its terms at the current point. It calls
// next before each pivot, and ends with its error.
func (s *Solver) Run(ctx context.Context, widening float64, next func(context.Context) error) error {
	s.widen(widening)
	s.refresh()
	s.markViolations()
	for pivots, sinceInversion := 1, 0; pivots <= pivotsPerLine*(len(s.x)+len(s.lower)+1); pivots++ {
		if len(s.basic) > maxOrder || s.work > maxWork {
			return ErrTooLarge
		}
		// A basis that is ill-conditioned in itself would be inverted at every pivot.
		sinceInversion++
		if s.worn && sinceInversion > len(s.basic)/10 {
			if err := s.reinvert(ctx); err != nil {
				return err
			}
			sinceInversion = 0
		}
		if pivots%refreshEvery == 0 || sinceInversion == 0 {
			s.refresh()
		}
		if !s.price() {
			if s.violations > 0 {
				return ErrInfeasible
			}
			return nil
		}
		if err := next(ctx); err != nil {
			return err
		}
		if err := s.pivot(); err != nil {
			return err
		}
	}
	return verdict.ErrStalled
}

func (s *Solver) widen(share float64) {
	s.measureActivity()
	finite := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return 0
		}
		return math.Abs(bound)
	}
	// The least side that is not zero gives a scale to the rows that have none of their own.
	leastSide := math.Inf(1)
	for i, size := range s.RowSizes {
		if side := (max(finite(s.RowLower[i]), finite(s.RowUpper[i])) + entry(s.Shift, i).Abs()) / size; side > 0 {
			leastSide = min(leastSide, side)
		}
	}
	unit := cmp.Or(finite(leastSide), 1)
	for i := range s.lower {
		terms := s.activity.noise[i] / dd.Noise
		widened := func(bound, side float64) dd.Float {
			if math.IsInf(bound, 0) {
				return dd.From(bound)
			}
			own := terms + math.Abs(bound)
			return dd.Sum(bound, side*(share*own+perturbation*(own+unit*s.RowSizes[i]))*(1+s.random.Float()/2))
		}
		s.lower[i], s.upper[i] = widened(s.RowLower[i], -1), widened(s.RowUpper[i], 1)
	}
}

func (s *Solver) measureActivity() { s.multiply(s.activity, s.x) }

func (s *Solver) boundOf(t tightRow) dd.Float {
	if t.side < 0 {
		return s.lower[t.row]
	}
	return s.upper[t.row]
}

// correction returns the move of the basic columns that takes the tight rows to the given values.
func (s *Solver) correction(target func(tightRow) dd.Float) measured {
	miss := newMeasured(len(s.tight))
	for p, t := range s.tight {
		miss.value[p], miss.noise[p] = target(t).Sub(s.activity.value[t.row]), s.activity.noise[t.row]
	}
	return s.solve(miss, false)
}

// refresh puts the tight rows back on their bounds.
func (s *Solver) refresh() {
	s.measureActivity()
	for q, change := range s.correction(s.boundOf).value {
		j := s.basic[q].column
		s.x[j] = s.x[j].Add(change)
	}
	s.measureActivity()
}

func (s *Solver) markViolations() {
	s.violations = 0
	for i, v := range s.activity.value {
		s.violated[i] = 0
		switch {
		case s.rowSlot[i] >= 0:
			continue
		case v.Less(s.lower[i]):
			s.violated[i] = -1
		case s.upper[i].Less(v):
			s.violated[i] = 1
		default:
			continue
		}
		s.violations++
	}
}

// Restart drops the basis and keeps the point, so that the rows can be widened anew.
func (s *Solver) Restart() {
	work := s.work
	*s = *New(s.Program, dd.Round(s.x))
	s.work = work
}

// Point returns the vertex of the widened rows.
func (s *Solver) Point() []float64 { return s.rounded(newMeasured(len(s.basic))) }

// Vertex returns the point of the same basis with the rows as they were given.
func (s *Solver) Vertex() []float64 {
	s.measureActivity()
	return s.rounded(s.correction(func(t tightRow) dd.Float {
		if t.side < 0 {
			return dd.From(s.RowLower[t.row])
		}
		return dd.From(s.RowUpper[t.row])
	}))
}

// rounded returns the point after a move of the basic columns.
func (s *Solver) rounded(move measured) []float64 {
	x := dd.Round(s.x)
	for q, b := range s.basic {
		v := s.x[b.column].Add(move.value[q])
		// A degenerate column owes all of its value to the widening.
		if v.Abs() <= move.noise[q]+dd.Roundoff*move.value[q].Abs() {
			v = dd.Float{}
		}
		x[b.column] = s.Columns[b.column].Clamp(v.Hi)
	}
	return x
}

// Duals returns the duals of the last pricing.
func (s *Solver) Duals() []float64 { return dd.Round(s.duals.value) }

// Ray returns the direction that ErrUnbounded speaks of.
func (s *Solver) Ray() []float64 {
	ray := make([]float64, len(s.x))
	for q, b := range s.basic {
		ray[b.column] = s.move.value[q].Hi
	}
	if s.entering.slot < 0 {
		ray[s.entering.column] = s.entering.direction
	}
	return ray
}
