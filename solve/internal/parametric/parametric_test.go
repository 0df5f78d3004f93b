package parametric

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/internal/verdict"
)

// selector returns a solver for the least ‖x‖₁ with ‖A·x − b‖∞ ≤ t, and the matrix.
func selector(rows, cols int) (*Solver, *mat.Dense) {
	rng := testkit.Rand(1)
	a := testkit.Dense(rng, rows, cols, 1)
	variables := NewSide(slices.Repeat([]float64{1}, cols), func(dst []float64, j int) { mat.Col(dst, j, a) })
	duals := NewSide(slices.Repeat([]float64{1}, rows), func(dst []float64, i int) { mat.Row(dst, i, a) })
	for j := range cols {
		variables.Set(j, piecewise.Func{Left: -1, Right: 1, Lower: math.Inf(-1), Upper: math.Inf(1)}, 0)
	}
	for i, b := range testkit.Normals(rng, rows) {
		duals.Set(i, piecewise.Row(b, b), 1)
	}
	s := New(variables, duals)
	s.Start(1)
	return s, a
}

func TestEveryPivotKeepsTheInverseOfTheBasis(t *testing.T) {
	s, a := selector(25, 40)
	shrinks := 0
	for {
		before := s.inverse.order
		arrived, err := s.Step(0)
		require.NoError(t, err)
		if arrived {
			break
		}
		if s.inverse.order <= before {
			shrinks++
		}
		// The next step would mend a wrong inverse, so it is checked before that.
		for i := range s.Variables.basis {
			for j, variable := range s.Variables.basis {
				product := 0.0
				for r, dual := range s.Duals.basis {
					product += s.inverse.row(i)[r] * a.At(dual.entry, variable.entry)
				}
				if i == j {
					product--
				}
				require.InDelta(t, 0, product, 1e-9)
			}
		}
	}
	require.Equal(t, 25, s.inverse.order)
	require.Positive(t, shrinks, "only the bordering of the inverse was tested")
	require.LessOrEqual(t, s.Pivots, 150)
}

func TestThePathEndsInARayOrAtTheLimit(t *testing.T) {
	s, a := selector(12, 5)
	require.ErrorIs(t, s.Run(t.Context(), 0, 2), verdict.ErrIterationLimit)
	require.Equal(t, 2, s.Pivots)
	require.ErrorIs(t, s.Run(t.Context(), 0, math.MaxInt), ErrInfeasible)
	image := make([]float64, 5)
	s.Duals.EachOfRay(func(i int, y float64) { floats.AddScaled(image, y, a.RawRowView(i)) })
	require.InDeltaSlice(t, make([]float64, 5), image, 1e-10)
}
