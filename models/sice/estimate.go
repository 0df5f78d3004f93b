package sice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/selection"
	"github.com/sparselp/sparselp/sparse"
)

// Estimate is a precision matrix.
type Estimate struct {
	// The summary's objective and bound are summed over the columns as they were solved. Its
	// status, gap and violation are those of the worst.
	lp.Summary
	// Precision is in the units of the data.
	Precision *sparse.Matrix
	Names     []string
	Lambda    float64
	// Columns has the summary of each column that was solved, in order.
	Columns []lp.Summary
	// Ridge is the one that was given or chosen. A merge of shards leaves it zero.
	Ridge float64
	// Search is the course of the search, if λ was chosen. Path has its candidates and their scores. The search solves
	// only some columns, so the other figures are set for the chosen value alone.
	Search *selection.Result
	Path   []PathPoint
	// Relaxed lists the columns that got their own λ.
	Relaxed []int
	// Warnings say what the user should know before relying on the estimate.
	Warnings []string
}

// layout is all that turning columns into an estimate needs. Its JSON form is part of the shard files.
type layout struct {
	Solver           string    `json:"solver"`
	Lambda           float64   `json:"lambda"`
	Symmetrize       bool      `json:"symmetrize"`
	PositiveDefinite bool      `json:"positive_definite"`
	Names            []string  `json:"names"`
	Units            []float64 `json:"units"`
	Deviations       []float64 `json:"deviations"`
	Warnings         []string  `json:"warnings"`
}

func (p *problem) layout() layout {
	return layout{p.solver, p.Lambda, p.symmetry() == SmallerOfTwo, p.PositiveDefinite, p.names, p.units, p.deviations, p.warnings}
}

// summarise adds the columns up in order.
func summarise(columns []column, solver string) lp.Summary {
	var total verdict.Total
	for c := range columns {
		total.Add(columns[c].summary(solver))
	}
	s := total.Summary()
	s.Solver = solver
	return s
}

// gather returns the columns as the rows of a matrix of the given order, symmetrised if asked.
func gather(columns []column, order int, symmetrize bool) *sparse.Matrix {
	byVariable := make([]*column, order)
	for c := range columns {
		byVariable[columns[c].Variable] = &columns[c]
	}
	var b operator.Builder
	for j, c := range byVariable {
		for e := 0; c != nil && !c.determined() && e < len(c.Rows); e++ {
			i, v := int(c.Rows[e]), c.Values[e]
			// Of two that are equally large, the earlier column's is taken both times.
			if other := byVariable[i].at(j); symmetrize && (math.Abs(other) < math.Abs(v) || math.Abs(other) == math.Abs(v) && i < j) {
				v = other
			}
			b.Add(i, v)
		}
		b.EndRow()
	}
	// The entries are finite and in order, as the solvers and the shards' check leave them.
	m, _ := b.Matrix(order)
	return m
}

func (c *column) at(row int) float64 {
	if c != nil {
		if e, found := slices.BinarySearch(c.Rows, int32(row)); found {
			return c.Values[e]
		}
	}
	return 0
}

func (l layout) estimate(columns []column) *Estimate {
	e := &Estimate{Summary: summarise(columns, l.Solver), Names: l.Names, Lambda: l.Lambda, Warnings: slices.Clone(l.Warnings)}
	for _, c := range columns {
		e.Columns = append(e.Columns, c.summary(l.Solver))
		if c.Lambda > l.Lambda {
			e.Relaxed = append(e.Relaxed, c.Variable)
		}
	}
	if len(e.Relaxed) > 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf("%d infeasible columns got their own smallest lambda: %s", len(e.Relaxed), listNames(l.Names, e.Relaxed)))
	}
	if unreached := len(slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !verdict.Stopped(c.Status) || c.Iterations > 0 })); unreached > 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf("the run was stopped before it reached %d of the %d columns, which hold only their diagonal", unreached, len(columns)))
	}
	solved, lift := gather(columns, len(l.Names), l.Symmetrize), 0.0
	if solved.NonZeros() == 0 && e.Status == lp.Optimal {
		e.Warnings = append(e.Warnings, "the estimate is the zero matrix, as it is for any lambda of 1 or more; use a smaller one")
	}
	if l.Symmetrize {
		var warning string
		if lift, warning = l.definiteness(solved); warning != "" {
			e.Warnings = append(e.Warnings, warning)
		}
	}
	e.Precision = l.inDataUnits(solved.Transpose(), lift)
	return e
}

// repairedEigenvalue is the least eigenvalue of a repaired estimate of the standardised variables.
// It is far above the error of the eigenvalue that is found.
const repairedEigenvalue = 1e-2

// definiteness returns what to add to the diagonal, for variables of variance one, and what to say.
func (l layout) definiteness(solved *sparse.Matrix) (lift float64, warning string) {
	scaled := make([]float64, len(l.Names))
	least, greatest := factor.Extremes(len(scaled), 300, func(dst, x []float64) {
		for j := range scaled {
			scaled[j] = x[j] * l.Deviations[j] / l.Units[j]
		}
		solved.Mul(dst, scaled)
		for j := range dst {
			dst[j] *= l.Deviations[j] / l.Units[j]
		}
	})
	switch {
	case least > 1e-6*greatest || solved.NonZeros() == 0 && !l.PositiveDefinite:
		return 0, ""
	case l.PositiveDefinite:
		lift = max(repairedEigenvalue, 1e-3*greatest) - least
		return lift, fmt.Sprintf("the estimate was not positive definite; %.3g over each variable's variance was added to its diagonal", lift)
	}
	if least > 0 {
		return 0, fmt.Sprintf("the estimate is nearly singular, with eigenvalues from %.3g to %.3g; Options.PositiveDefinite lifts the least", least, greatest)
	}
	return 0, fmt.Sprintf("the estimate is indefinite or singular, with an eigenvalue of %.3g; Options.PositiveDefinite repairs it", least)
}

func (l layout) inDataUnits(m *sparse.Matrix, lift float64) *sparse.Matrix {
	var b operator.Builder
	for i, unit := range l.Units {
		index, value := m.Row(i)
		diagonal := lift / (l.Deviations[i] * l.Deviations[i])
		for e, j := range index {
			v := value[e] / (unit * l.Units[j])
			if int(j) == i {
				v, diagonal = v+diagonal, 0
			} else if int(j) > i {
				b.Add(i, diagonal)
				diagonal = 0
			}
			b.Add(int(j), max(-math.MaxFloat64, min(math.MaxFloat64, v)))
		}
		b.Add(i, diagonal)
		b.EndRow()
	}
	scaled, _ := b.Matrix(len(l.Units))
	return scaled
}

// Edge joins two variables that depend on each other given all others.
type Edge struct {
	// From is below To. Both count from 0.
	From, To int
	// PartialCorrelation is −Ω(i,j)/√(Ω(i,i)·Ω(j,j)), with the mean of the pair's entries that are not
	// zero. It is NaN if a diagonal entry is missing.
	PartialCorrelation float64
}

// Edges returns the pairs with an entry that is not zero, the strongest first.
func (e *Estimate) Edges() []Edge {
	edges := edgesOf(e.Precision)
	slices.SortStableFunc(edges, func(a, b Edge) int {
		return cmp.Compare(math.Abs(b.PartialCorrelation), math.Abs(a.PartialCorrelation))
	})
	return edges
}

func edgesOf(m *sparse.Matrix) (edges []Edge) {
	order, _ := m.Dims()
	for i := range order {
		index, value := m.Row(i)
		for e, column := range index {
			j, v := int(column), value[e]
			other := m.At(j, i)
			if j == i || j < i && other != 0 {
				continue
			}
			partial := math.NaN()
			if m.At(i, i) > 0 && m.At(j, j) > 0 {
				partial = -(v + cmp.Or(other, v)) / 2 / (math.Sqrt(m.At(i, i)) * math.Sqrt(m.At(j, j)))
			}
			edges = append(edges, Edge{min(i, j), max(i, j), partial})
		}
	}
	return edges
}
