package transform

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// matrixOf returns what a direction of a plan does to each unit vector, as the columns.
func matrixOf(n int, plan Plan, apply func(Plan, []float64)) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for j := range n {
		x := make([]float64, n)
		x[j] = plan.Scale()
		apply(plan, x)
		m.SetCol(j, x)
	}
	return m
}

func requireSame(t *testing.T, want, got mat.Matrix, what ...any) {
	t.Helper()
	require.True(t, mat.EqualApprox(want, got, 1e-12), "%v", what)
}

// The shapes cover lines both ways, odd sides, sides shorter than a filter, and more than one strip.
var shapes = [][2]int{{1, 1}, {1, 2}, {1, 7}, {1, 37}, {32, 1}, {2, 2}, {3, 5}, {4, 6}, {8, 8}, {9, 17}, {2, 35}, {19, 3}}

func TestPlanesAndWaveletsAreOrthonormal(t *testing.T) {
	team := parallel.NewTeam(3)
	defer team.Close()
	for _, shape := range shapes {
		h, w := shape[0], shape[1]
		for name, plan := range map[string]Plan{
			"cosine": NewPlane(h, w, team, NewCosine), "waves": NewPlaneWaves(h, w, team),
			"haar": NewWavelet(h, w, team, Haar), "db4": NewWavelet(h, w, nil, Daubechies4),
			"both": Sensing{Basis: NewWavelet(h, w, team, Daubechies4), Measure: NewPlane(h, w, nil, NewFourier)},
		} {
			forward := matrixOf(h*w, plan, Plan.Forward)
			requireSame(t, forward.T(), matrixOf(h*w, plan, Plan.Inverse), name, shape)
			var gram mat.Dense
			gram.Mul(forward, forward.T())
			requireSame(t, matrixOf(h*w, Identity{}, Plan.Forward), &gram, name, shape)
		}
	}
}

func TestAPlaneIsTheKroneckerProductOfItsLines(t *testing.T) {
	line := func(n int) *mat.Dense {
		m := mat.NewDense(n, n, nil)
		m.Apply(func(k, j int, _ float64) float64 { return cosineEntry(k, j, n) }, m)
		for k := range n {
			floats.Scale(1/floats.Norm(m.RawRowView(k), 2), m.RawRowView(k))
		}
		return m
	}
	for _, shape := range shapes {
		var want mat.Dense
		want.Kronecker(line(shape[0]), line(shape[1]))
		requireSame(t, &want, matrixOf(shape[0]*shape[1], NewPlane(shape[0], shape[1], nil, NewCosine), Plan.Forward), shape)
	}
}

func TestHaarMatchesItsMatrix(t *testing.T) {
	const r = 1 / math.Sqrt2
	requireSame(t, mat.NewDense(4, 4, []float64{.5, .5, .5, .5, .5, .5, -.5, -.5, r, -r, 0, 0, 0, 0, r, -r}), matrixOf(4, NewWavelet(1, 4, nil, Haar), Plan.Forward))
	requireSame(t, mat.NewDense(4, 4, []float64{.5, .5, .5, .5, .5, -.5, .5, -.5, .5, .5, -.5, -.5, .5, -.5, -.5, .5}), matrixOf(4, NewWavelet(2, 2, nil, Haar), Plan.Forward))
}

func TestDaubechies4HasFourVanishingMoments(t *testing.T) {
	const n = 32
	for degree := range 5 {
		x := make([]float64, n)
		for j := range x {
			x[j] = math.Pow(float64(j)/n, float64(degree))
		}
		NewWavelet(1, n, nil, Daubechies4).Forward(x)
		// The last three of the finest coefficients wrap around.
		require.Equal(t, degree < 4, floats.Norm(x[n/2:n-3], 2) < 1e-12, "degree %d", degree)
	}
}
