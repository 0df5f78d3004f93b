package solve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
	"github.com/sparselp/sparselp/sparse"
)

// samples is a table whose columns each have a penalty, and whose rows each have a label and a weight.
type samples struct {
	rows               [][]float64
	labels             []int
	weights, penalties []float64
}

func drawSamples(rng *rand.Rand, classes int) samples {
	n, d := 6+rng.IntN(30), 2+rng.IntN(8)
	s := samples{penalties: slices.Repeat([]float64{1}, d)}
	for i := range n {
		s.rows, s.labels, s.weights = append(s.rows, testkit.Normals(rng, d)), append(s.labels, i%classes), append(s.weights, 0.5+rng.Float64())
		s.rows[i][0] += float64(i % classes)
	}
	return s
}

func (s *samples) addColumn(penalty float64, value func(row []float64) float64) {
	for i, row := range s.rows {
		s.rows[i] = append(row, value(row))
	}
	s.penalties = append(s.penalties, penalty)
}

// disguise makes every change that must leave the optimum where it is.
func (s *samples) disguise(rng *rand.Rand) {
	copied := rng.IntN(len(s.penalties))
	s.addColumn(1, func(row []float64) float64 { return row[copied] })
	s.addColumn(1, func([]float64) float64 { return 0 })
	halved := rng.IntN(len(s.rows))
	s.weights[halved] /= 2
	s.rows, s.labels, s.weights = append(s.rows, slices.Clone(s.rows[halved])), append(s.labels, s.labels[halved]), append(s.weights, s.weights[halved])
	s.rows, s.labels, s.weights = append(s.rows, make([]float64, len(s.penalties))), append(s.labels, 0), append(s.weights, 0)
	for j := range s.penalties {
		scale := math.Pow(10, float64(rng.IntN(23)-9))
		s.penalties[j] *= scale
		for _, row := range s.rows {
			row[j] *= scale
		}
	}
	rng.Shuffle(len(s.rows), func(a, b int) {
		s.rows[a], s.rows[b], s.labels[a], s.labels[b], s.weights[a], s.weights[b] = s.rows[b], s.rows[a], s.labels[b], s.labels[a], s.weights[b], s.weights[a]
	})
	rng.Shuffle(len(s.penalties), func(a, b int) {
		s.penalties[a], s.penalties[b] = s.penalties[b], s.penalties[a]
		for _, row := range s.rows {
			row[a], row[b] = row[b], row[a]
		}
	})
}

func (s *samples) matrix(t *testing.T) *sparse.Matrix {
	t.Helper()
	return testkit.Sparse(t, mat.NewDense(len(s.rows), len(s.penalties), slices.Concat(s.rows...)))
}

// statements states each model on samples.
var statements = map[string]func(t *testing.T, s samples, seed int) *lp.Problem{
	"svm": func(t *testing.T, s samples, seed int) *lp.Problem {
		return solvetest.Stated(t, s.svm(t, seed))
	},
	"svm with no certifier": func(t *testing.T, s samples, seed int) *lp.Problem {
		p, err := s.svm(t, seed).Dual()
		require.NoError(t, err)
		return p
	},
	"basis pursuit": func(t *testing.T, s samples, _ int) *lp.Problem {
		// The measurements are those of a signal that is one in the own unit of each distinct column.
		b := make([]float64, len(s.rows))
		for i, row := range s.rows {
			units := floats.DivTo(make([]float64, len(row)), row, s.penalties)
			for j, v := range units {
				if !slices.ContainsFunc(units[:j], func(earlier float64) bool { return math.Abs(earlier-v) < 1e-12 }) {
					b[i] += v
				}
			}
		}
		return solvetest.Stated(t, formulate.BasisPursuit{A: s.matrix(t), B: b, Weights: s.penalties, Noise: 0.5, Leeway: 1e-7})
	},
}

func (s *samples) svm(t *testing.T, seed int) formulate.SVM {
	t.Helper()
	return formulate.SVM{X: s.matrix(t), Class: s.labels, Classes: 2 + seed%3, SampleWeights: s.weights, Scales: s.penalties, Lambda: 0.3, Intercept: seed%2 == 0}
}

func TestScalesCopiesOrderAndZerosLeaveTheOptimum(t *testing.T) {
	for name, state := range statements {
		for seed := range 60 {
			rng := testkit.Rand(seed)
			s := drawSamples(rng, 2+seed%3)
			var optima [2]float64
			for round := range optima {
				got, err := solve.Solve(t.Context(), state(t, s, seed), solve.Settings{Tolerance: 1e-6, Threads: 1})
				require.NoError(t, err)
				require.Equal(t, lp.Optimal, got.Status, "%s, seed %d, round %d: %+v", name, seed, round, got.Summary)
				optima[round] = got.Objective
				s.disguise(rng)
			}
			require.InDelta(t, optima[0], optima[1], 3e-6*(1+math.Abs(optima[0])), "%s, seed %d", name, seed)
		}
	}
}
