package formulate_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/simplex"
)

// regression is a random problem, of a kind that the seed picks.
type regression struct {
	x           *mat.Dense
	y, weights  []float64
	lambda, tau float64
	intercept   bool
}

func drawRegression(seed int) regression {
	rng := testkit.Rand(seed)
	n, d := []int{5, 20, 60, 200}[rng.IntN(4)], []int{1, 3, 8, 30}[rng.IntN(4)]
	r := regression{
		x: testkit.Dense(rng, n, d, []float64{1, 1, 0.3}[rng.IntN(3)]), y: testkit.Normals(rng, n),
		lambda: []float64{0, 0, 0.01, 1, 30}[rng.IntN(5)], tau: []float64{0.5, 0.5, 0.1, 0.99}[rng.IntN(4)], intercept: rng.IntN(4) > 0,
	}
	ties, collinear, noise := rng.IntN(3) == 0, rng.IntN(3) == 0, []float64{1, 1, 1e-3}[rng.IntN(3)]
	for i := range n {
		row := r.x.RawRowView(i)
		for j := 0; j < d && ties; j++ {
			row[j] = math.Round(row[j])
		}
		if collinear && d > 2 {
			row[1], row[2] = float64(i%2), float64(1-i%2)
		}
		if r.y[i] = 2*row[0] + 1 + noise*r.y[i]; ties {
			r.y[i] = math.Round(r.y[i])
		}
		if seed%3 == 0 {
			r.weights = append(r.weights, math.Exp(2*rng.NormFloat64()))
		}
	}
	return r
}

func (r regression) model() formulate.Model {
	return formulate.Model{Intercept: r.intercept, Terms: []formulate.Term{
		formulate.Pinball{X: r.x, Y: r.y, Weights: r.weights, Quantile: r.tau}, formulate.L1{Lambda: r.lambda},
	}}
}

// textbook states the problem as scikit-learn does, with every variable from zero up.
func (r regression) textbook() *lp.Builder {
	var b lp.Builder
	n, d := r.x.Dims()
	var parts []lp.Variable
	for range 2 * d {
		parts = append(parts, b.NonNegative(r.lambda))
	}
	up, down := b.NonNegative(0), b.NonNegative(0)
	for i := range n {
		weight := 1.0
		if r.weights != nil {
			weight = r.weights[i]
		}
		terms := []lp.Term{b.NonNegative(weight * r.tau).Times(1), b.NonNegative(weight * (1 - r.tau)).Times(-1)}
		for j, v := range r.x.RawRowView(i) {
			terms = append(terms, parts[j].Times(v), parts[d+j].Times(-v))
		}
		if r.intercept {
			terms = append(terms, up.Times(1), down.Times(-1))
		}
		b.Equal(r.y[i], terms...)
	}
	return &b
}

type stated interface{ Problem() (*lp.Problem, error) }

// optimum also returns what the solver said of its choices.
func optimum(t *testing.T, s stated, method solve.Method) (solution *lp.Solution, log string) {
	t.Helper()
	p, err := s.Problem()
	require.NoError(t, err)
	solution, err = solve.Solve(t.Context(), p, solve.Settings{Method: method, Tolerance: 1e-6, Log: func(line string) { log += line + "\n" }})
	require.NoError(t, err)
	require.Equal(t, lp.Optimal, solution.Status, "%+v\n%s", solution.Summary, log)
	return solution, log
}

func requireSameOptimum(t *testing.T, want, got *lp.Solution) {
	t.Helper()
	require.InDelta(t, want.Objective, got.Objective, 2e-6*(1+math.Abs(want.Objective)))
	require.LessOrEqual(t, got.Bound, want.Objective+1e-8*(1+math.Abs(want.Objective)))
}

func TestQuantileRegressionHasTheOptimumOfItsTextbookForm(t *testing.T) {
	for seed := range 150 {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			r := drawRegression(seed)
			want, _ := optimum(t, r.textbook(), simplex.Method{})
			for _, s := range []stated{r.model(), r.textbook()} {
				got, _ := optimum(t, s, nil)
				requireSameOptimum(t, want, got)
			}
		})
	}
}

func TestEveryMethodSolvesAQuantileRegression(t *testing.T) {
	rng := testkit.Rand(1)
	r := regression{x: testkit.Dense(rng, 60, 8, 1), y: testkit.Normals(rng, 60), lambda: 2, tau: 0.3, intercept: true}
	want, _ := optimum(t, r.textbook(), simplex.Method{})
	for _, method := range solve.Methods() {
		got, _ := optimum(t, r.model(), method)
		requireSameOptimum(t, want, got)
	}
}

func TestUnitsAndOriginsDoNotChangeAQuantileRegression(t *testing.T) {
	for seed := range 40 {
		r := drawRegression(seed)
		r.lambda, r.intercept = 0, true
		// Whole numbers stay exact when they are moved.
		r.x.Apply(func(_, _ int, v float64) float64 { return math.Round(1000 * v) }, r.x)
		want, _ := optimum(t, r.model(), nil)
		r.x.Apply(func(_, j int, v float64) float64 { return []float64{v + 1.7e9, v * 0x1p-30, v * 0x1p30}[j%3] }, r.x)
		floats.Scale(0x1p20, r.y)
		got, _ := optimum(t, r.model(), nil)
		require.InDelta(t, want.Objective, got.Objective*0x1p-20, 2e-6*want.Objective, "seed %d", seed)
	}
}

func TestAWideProblemThatIsWrittenOutHasAVertexForItsAnswer(t *testing.T) {
	rng := testkit.Rand(1)
	r := regression{x: testkit.Dense(rng, 40, 500, 1), y: testkit.Normals(rng, 40), lambda: 1, tau: 0.5, intercept: true}
	for _, method := range []solve.Method{nil, ipm.Method{}} {
		got, _ := optimum(t, r.textbook(), method)
		require.LessOrEqual(t, floats.Count(func(v float64) bool { return v != 0 }, got.X), 41)
		require.Equal(t, "40 absolute losses and an ℓ₁ penalty on 501 weights", got.Structure.Description)
	}
}

// Modelling tools bound each absolute value from above by a variable of its own.
func TestEpigraphsAreRecognised(t *testing.T) {
	for _, epsilon := range []float64{0, 0.3} {
		rng, inf := testkit.Rand(2), math.Inf(1)
		x, y := testkit.Dense(rng, 30, 6, 1), testkit.Normals(rng, 30)
		var b lp.Builder
		var w []lp.Variable
		for range 6 {
			weight, size := b.Variable(0, -inf, inf), b.Variable(1.5, -inf, inf)
			b.AtMost(0, weight.Times(1), size.Times(-1))
			b.AtLeast(0, weight.Times(1), size.Times(1))
			w = append(w, weight)
		}
		for i, target := range y {
			loss := b.NonNegative(1)
			above, below := []lp.Term{loss.Times(1)}, []lp.Term{loss.Times(1)}
			for j, v := range x.RawRowView(i) {
				above, below = append(above, w[j].Times(v)), append(below, w[j].Times(-v))
			}
			b.AtLeast(target-epsilon, above...)
			b.AtLeast(-target-epsilon, below...)
		}
		want, _ := optimum(t, &b, simplex.Method{})
		got, _ := optimum(t, &b, nil)
		requireSameOptimum(t, want, got)
		require.Equal(t, []int{6, 30, 0}, []int{got.Structure.Weights, got.Structure.Scores, got.Structure.Constraints})
		got, _ = optimum(t, formulate.Model{Terms: []formulate.Term{formulate.Insensitive{X: x, Y: y, Epsilon: epsilon}, formulate.L1{Lambda: 1.5}}}, nil)
		requireSameOptimum(t, want, got)
	}
}

func TestAHingeTermIsTheSVMInEitherForm(t *testing.T) {
	rng := testkit.Rand(3)
	x, noise := testkit.Dense(rng, 50, 7, 1), testkit.Normals(rng, 50)
	svm := formulate.SVM{X: testkit.Sparse(t, x), Classes: 2, Lambda: 0.7, Intercept: true}
	signs := make([]float64, 50)
	for i := range signs {
		signs[i] = math.Copysign(1, x.At(i, 0)+noise[i])
		svm.Class = append(svm.Class, int(signs[i]+1)/2)
	}
	want, _ := optimum(t, svm, simplex.Method{})
	got, _ := optimum(t, formulate.Model{Intercept: true, Terms: []formulate.Term{formulate.Hinge{X: x, Y: signs}, formulate.L1{Lambda: 0.7}}}, nil)
	requireSameOptimum(t, want, got)
	got, _ = optimum(t, dualOf{svm}, nil)
	require.InEpsilon(t, want.Objective, -got.Objective, 2e-6)
	require.Equal(t, "50 hinge losses and an ℓ₁ penalty on 8 weights", got.Structure.Description)
}

type dualOf struct{ formulate.SVM }

func (d dualOf) Problem() (*lp.Problem, error) { return d.Dual() }

// withoutProof leaves a model to the general test.
type withoutProof struct{ formulate.Model }

func (w withoutProof) Problem() (*lp.Problem, error) {
	p, err := w.Model.Problem()
	if err == nil {
		p.Certifier = nil
	}
	return p, err
}

func TestModelsWithConstraintsAreProved(t *testing.T) {
	for seed := range 60 {
		rng := testkit.Rand(seed)
		x, y, a := testkit.Dense(rng, 25, 6, 1), testkit.Normals(rng, 25), testkit.Dense(rng, 2, 6, 1)
		m := formulate.Model{Intercept: seed%2 == 0, Terms: []formulate.Term{formulate.Absolute{X: x, Y: y}, formulate.L1{Lambda: float64(seed % 3)}}}
		m.Terms = append(m.Terms, []formulate.Term{
			formulate.Bounds{Lower: make([]float64, 6)},
			formulate.NormBound{Norm: formulate.SumNorm, Limit: 0.3},
			formulate.NormBound{X: x, Y: y, Limit: floats.Norm(y, math.Inf(1))},
			formulate.Constraints{A: a, Lower: []float64{1, 1}, Upper: []float64{1, math.Inf(1)}},
			formulate.Linear{Cost: testkit.Normals(rng, 6)},
		}[seed%5])
		want, _ := optimum(t, withoutProof{m}, simplex.Method{})
		got, log := optimum(t, m, nil)
		requireSameOptimum(t, want, got)
		require.NotContains(t, log, "stalled", "seed %d", seed)
	}
}

func TestAMedianIsFoundByHand(t *testing.T) {
	got, _ := optimum(t, formulate.Model{Terms: []formulate.Term{formulate.Absolute{X: mat.NewDense(3, 1, []float64{1, 1, 1}), Y: []float64{1, 2, 7}}}}, nil)
	require.InDelta(t, 2, got.X[0], 1e-6)
	require.InDelta(t, 6, got.Objective, 1e-6)
}

func TestTallDataIsSolvedOnSamples(t *testing.T) {
	const n, d = 60_000, 4
	for seed, classes := range []int{0, 0, 0, 2, 3} {
		rng := testkit.Rand(seed)
		x, y, class := testkit.Dense(rng, n, d, 1), testkit.Normals(rng, n), make([]int, n)
		for i := range y {
			// A rare indicator, which the sample may lack.
			x.Set(i, 1, float64(1-min(1, i%9000)))
			y[i] = []float64{x.At(i, 0) + y[i], math.Round(y[i] / 2), 3 * x.At(i, 2), x.At(i, 0) + y[i], x.At(i, 0) + y[i]}[seed]
			class[i] = max(0, min(classes-1, int(y[i]+1)))
		}
		packed, err := dense.New(n, d, x.RawMatrix().Data, dense.ByRows)
		require.NoError(t, err)
		forms := []stated{regression{x: x, y: y, tau: 0.7, intercept: true}.model()}
		if classes > 0 {
			forms = []stated{
				formulate.SVM{Dense: packed, Class: class, Classes: classes, Lambda: 1, Intercept: true},
				formulate.SVM{X: testkit.Sparse(t, x), Class: class, Classes: classes, Lambda: 1, Intercept: true},
			}
		}
		want, _ := optimum(t, forms[0], ipm.Method{})
		for _, form := range forms {
			got, log := optimum(t, form, nil)
			requireSameOptimum(t, want, got)
			require.Contains(t, log, "stand for 60000 samples")
		}
	}
}

func TestFaultyTermsAreErrors(t *testing.T) {
	x := mat.NewDense(2, 1, []float64{1, 2})
	for message, terms := range map[string][]formulate.Term{
		"how many weights":           {formulate.L1{Lambda: 1}},
		"has no matrix":              {formulate.Absolute{Y: []float64{1}}},
		"1 values for the 2 rows":    {formulate.Absolute{X: x, Y: []float64{1}}},
		"must be 1 or -1":            {formulate.Hinge{X: x, Y: []float64{0, 1}}},
		"the quantile is 0":          {formulate.Pinball{X: x, Y: []float64{0, 1}}},
		"has 2 weights":              {formulate.Absolute{X: x, Y: []float64{0, 1}}, formulate.Linear{Cost: []float64{1, 1}}},
		"a whole number of maxima":   {formulate.Maximum{X: x, Pieces: 3}},
		"at most the number of rows": {formulate.SumLargest{X: x, K: 3}},
		"group 1 has the weight 1":   {formulate.Absolute{X: x, Y: []float64{0, 1}}, formulate.GroupNorm{Lambda: 1, Groups: [][]int{{0, 1}}}},
		"has no operator":            {formulate.OperatorL1{Lambda: 1}},
		"all must be finite":         {formulate.Absolute{X: x, Y: []float64{0, math.NaN()}}},
	} {
		_, err := formulate.Model{Terms: terms}.Problem()
		require.ErrorContains(t, err, message)
	}
}
