package conflict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

var inf = math.Inf(1)

// system is some rows of a problem, on the variables that they have, with no objective.
type system struct {
	lp.Problem
	a *sparse.Matrix
	// rows and variables are their numbers in the problem.
	rows, variables []int
	scales          []float64
}

func whole(p *lp.Problem, a *sparse.Matrix) *system {
	rows, cols := a.Dims()
	s := &system{Problem: lp.Problem{A: a}, a: a}
	least := 1.0
	for _, side := range slices.Concat(p.Lower, p.Upper, p.RowLower, p.RowUpper) {
		least = min(least, cmp.Or(math.Abs(side), 1))
	}
	largest, _ := operator.Magnitudes(a)
	for i := range rows {
		lower, upper := p.RowBounds(i)
		s.addRow(i, lower, upper, cmp.Or(scaleOf(lower, upper), min(least, largest[i]), least))
	}
	for j := range cols {
		s.addVariable(j, p, j)
	}
	return s
}

// scaleOf returns the magnitude of the smaller side that is neither zero nor infinite, or zero.
func scaleOf(lower, upper float64) float64 {
	if scale := min(cmp.Or(math.Abs(lower), inf), cmp.Or(math.Abs(upper), inf)); scale < inf {
		return scale
	}
	return 0
}

func (s *system) addRow(number int, lower, upper, scale float64) {
	s.rows, s.RowLower, s.RowUpper, s.scales = append(s.rows, number), append(s.RowLower, lower), append(s.RowUpper, upper), append(s.scales, scale)
}

func (s *system) addVariable(number int, from *lp.Problem, j int) {
	lower, upper := from.Bounds(j)
	s.variables, s.Lower, s.Upper = append(s.variables, number), append(s.Lower, lower), append(s.Upper, upper)
}

// only returns the rows that keep says to.
func (s *system) only(keep func(i int) bool) *system {
	part, place := &system{}, make([]int, len(s.variables))
	var kept []int
	for i, number := range s.rows {
		if keep(i) {
			kept = append(kept, i)
			part.addRow(number, s.RowLower[i], s.RowUpper[i], s.scales[i])
			index, _ := s.a.Row(i)
			for _, j := range index {
				place[j] = 1
			}
		}
	}
	for j, number := range s.variables {
		if place[j] == 1 {
			place[j] = len(part.variables)
			part.addVariable(number, &s.Problem, j)
		}
	}
	var b operator.Builder
	for _, i := range kept {
		index, value := s.a.Row(i)
		for p, j := range index {
			b.Add(place[j], value[p])
		}
		b.EndRow()
	}
	// The entries are those of a valid matrix.
	part.a, _ = b.Matrix(len(part.variables))
	part.A = part.a
	return part
}

// tolerance is near the limit of double precision, since a conflict can be of the size of rounding to single.
const tolerance = 1e-10

// refute returns a checked certificate, or nil if the rows are not proved to conflict.
func (s *system) refute(ctx context.Context, threads int) []float64 {
	solution, err := solve.Solve(ctx, &s.Problem, solve.Settings{Tolerance: tolerance, Threads: threads})
	if err != nil || solution.Status != lp.Infeasible {
		return nil
	}
	return solution.Y
}

// minimax returns the point that misses the rows by the least share of some scales, and its duals. The guess of that
// share sets the units.
func (s *system) minimax(ctx context.Context, threads int, scales []float64, guess float64) (x, y []float64) {
	n := len(s.variables)
	p := &lp.Problem{Cost: append(make([]float64, n), 1/min(1, max(guess, 1e-6))), Lower: append(slices.Clip(s.Lower), 0), Upper: append(slices.Clip(s.Upper), inf)}
	var b operator.Builder
	var owners []int
	add := func(i int, way, lower, upper float64) {
		b.AddAll(0, 1)(s.a.Row(i))
		b.Add(n, way*scales[i])
		b.EndRow()
		owners, p.RowLower, p.RowUpper = append(owners, i), append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	for i := range s.rows {
		if s.RowLower[i] > -inf {
			add(i, 1, s.RowLower[i], inf)
		}
		if s.RowUpper[i] < inf {
			add(i, -1, -inf, s.RowUpper[i])
		}
	}
	var err error
	if p.A, err = b.Matrix(n + 1); err != nil {
		return nil, nil
	}
	solution, err := solve.Solve(ctx, p, solve.Settings{Tolerance: 1e-8, Threads: threads})
	if err != nil || solution.Status != lp.Optimal {
		return nil, nil
	}
	y = make([]float64, len(s.rows))
	for r, i := range owners {
		y[i] += solution.Y[r]
	}
	return solution.X[:n], y
}

// debris is the share of the largest term below which one of a certificate is what a solve has left of a zero.
const debris = 1e-7

// pulls returns Aᵀy without its debris.
func (s *system) pulls(y []float64) []float64 {
	pulls, terms := make([]float64, len(s.variables)), operator.ColumnMagnitudes(s.a, y)
	s.a.MulT(pulls, y)
	for j, pull := range pulls {
		if math.Abs(pull) <= debris*terms[j] || math.IsInf(s.limit(j, pull), 0) {
			pulls[j] = 0
		}
	}
	return pulls
}

// limit returns the bound that a variable is pulled to.
func (s *system) limit(j int, pull float64) float64 {
	if pull > 0 {
		return s.Upper[j]
	}
	return s.Lower[j]
}

// side returns that of a row which a dual leans on.
func (s *system) side(i int, y float64) float64 {
	if y > 0 {
		return s.RowLower[i]
	}
	return s.RowUpper[i]
}

// size returns the share of their scales by which a certificate shows that the rows must be missed.
func (s *system) size(y []float64) float64 {
	gain, scale := 0.0, 0.0
	for i, v := range y {
		if side := s.side(i, v); !math.IsInf(side, 0) {
			gain, scale = gain+v*side, scale+math.Abs(v)*s.scales[i]
		}
	}
	for j, pull := range s.pulls(y) {
		if pull != 0 {
			gain -= pull * s.limit(j, pull)
		}
	}
	return max(0, gain/cmp.Or(scale, 1))
}

// support returns the rows that a certificate uses.
func (s *system) support(y []float64, negligible float64) *system {
	sizes, _ := operator.Magnitudes(s.a)
	largest := 0.0
	for i, v := range y {
		sizes[i] = math.Abs(v) * max(sizes[i], s.scales[i])
		largest = max(largest, sizes[i])
	}
	return s.only(func(i int) bool { return sizes[i] > negligible*largest })
}

// widened returns the system with each row's range wider by a share of its scale.
func (s *system) widened(share float64) *system {
	wide := *s
	wide.RowLower, wide.RowUpper = slices.Clone(s.RowLower), slices.Clone(s.RowUpper)
	for i, scale := range s.scales {
		wide.RowLower[i] -= share * scale
		wide.RowUpper[i] += share * scale
	}
	return &wide
}
