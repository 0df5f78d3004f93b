package solve_test

import (
	"context"
	"iter"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/simplex"
)

// objectives follows a family, and requires an optimum at every λ.
func objectives(t *testing.T, settings solve.Settings, family lp.Family, lambdas []float64) (values []float64) {
	t.Helper()
	path, err := solve.NewPath(settings)
	require.NoError(t, err)
	defer path.Close()
	for point, err := range path.Follow(t.Context(), family, lambdas) {
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, point.Status)
		problem, err := family.At(point.Lambda)
		require.NoError(t, err)
		require.InDelta(t, point.Objective, problem.Objective(point.X), 1e-9)
		require.Len(t, point.Support, floats.Count(func(v float64) bool { return v != 0 }, point.X))
		values = append(values, point.Objective)
	}
	return values
}

func precision(t *testing.T, neighborhood bool) *formulate.Precision {
	t.Helper()
	var s mat.Dense
	z := testkit.Dense(testkit.Rand(1), 30, 8, 1)
	s.Mul(z.T(), z)
	s.Scale(1.0/30, &s)
	p, err := formulate.NewPrecision(testkit.Sparse(t, &s), formulate.PrecisionOptions{Neighborhood: neighborhood})
	require.NoError(t, err)
	return p
}

func TestAPathGivesTheOptimaOfSeparateSolves(t *testing.T) {
	lambdas := []float64{0.2, 0.1, 0.03, 0.01}
	for _, family := range []lp.Family{solvetest.SVM(t, 1, 20, 40, 3, 1), precision(t, false).Column(3), precision(t, true).Column(3)} {
		var want []float64
		for _, lambda := range lambdas {
			problem, err := family.At(lambda)
			require.NoError(t, err)
			want = append(want, optimum(t, problem, ipm.Method{}).Objective)
		}
		for _, method := range []solve.Method{nil, ipm.Method{}, simplex.Method{}} {
			require.InDeltaSlice(t, want, objectives(t, solve.Settings{Method: method, Tolerance: 1e-7}, family, lambdas), 1e-6)
		}
	}
}

func TestAPathRefusesRisingValuesAndKeepsToItsIterations(t *testing.T) {
	path, err := solve.NewPath(solve.Settings{MaxIterations: 1})
	require.NoError(t, err)
	defer path.Close()
	first := func(family lp.Family, lambdas ...float64) (*solve.Point, error) {
		next, stop := iter.Pull2(path.Follow(t.Context(), family, lambdas))
		defer stop()
		point, err, _ := next()
		return point, err
	}
	_, err = first(precision(t, false).Column(0), 0.1, 0.2)
	require.ErrorContains(t, err, "falling order")
	_, err = first(precision(t, false).Column(8), 0.1)
	require.ErrorContains(t, err, "no column 8")
	point, err := first(precision(t, false).Column(0), 0.01)
	require.NoError(t, err)
	require.Equal(t, lp.Limit, point.Status)
	require.Equal(t, 1, point.Iterations)
}

// careless offers a point of the wrong size.
type careless struct{}

func (careless) String() string { return "careless" }

func (careless) Run(_ context.Context, m *solve.Monitor) error {
	m.Offer([]float64{1}, nil)
	return solve.ErrStalled
}

func TestAMethodsOwnFaultIsAnError(t *testing.T) {
	_, err := solve.Solve(t.Context(), solvetest.Stated(t, solvetest.SVM(t, 1, 5, 3, 2, 1)), solve.Settings{Method: careless{}})
	require.ErrorContains(t, err, "careless gave 1 values")
}
