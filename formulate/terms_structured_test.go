package formulate_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/internal/testkit/spelling"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/simplex"
)

// twice is a term, and the same written out by hand on the weights w. That returns its share of the objective.
type twice struct {
	formulate.Term
	byHand func(b *spelling.Writer, w []spelling.Affine) spelling.Affine
}

const mixedWeights = 6

func mixable(t *testing.T, seed int) []twice {
	t.Helper()
	type affine = spelling.Affine
	const samples, classes = 12, 3
	rng := testkit.Rand(seed)
	x, narrow, y := testkit.Dense(rng, samples, mixedWeights, 1), testkit.Dense(rng, samples, mixedWeights/classes, 1), testkit.Normals(rng, samples)
	grid, err := formulate.GridDifferences(2, 3)
	require.NoError(t, err)
	bends, err := formulate.Differences(mixedWeights, 2)
	require.NoError(t, err)
	each := func(n int, part func(int) affine) (parts []affine) {
		for i := range n {
			parts = append(parts, part(i))
		}
		return parts
	}
	pieces := func(w []affine) []affine {
		return each(samples, func(i int) affine { return spelling.Dot(x.RawRowView(i), w).Plus(y[i]) })
	}
	return []twice{
		{formulate.Maximum{X: x, Offsets: y, Pieces: 6, Weights: []float64{1, 2}}, func(b *spelling.Writer, w []affine) affine {
			return spelling.Sum(b.Max(pieces(w)[:6]...), b.Max(pieces(w)[6:]...).Times(2))
		}},
		{formulate.SumLargest{X: x, Offsets: y, K: 2}, func(b *spelling.Writer, w []affine) affine {
			var pairs []affine
			for i, first := range pieces(w) {
				pairs = append(pairs, each(i, func(k int) affine { return spelling.Sum(first, pieces(w)[k]) })...)
			}
			return b.Max(pairs...)
		}},
		{formulate.GroupNorm{Lambda: 0.5, Groups: [][]int{{0, 1, 2}, {2, 3}, {5}}}, func(b *spelling.Writer, w []affine) affine {
			sizes := each(mixedWeights, func(j int) affine { return b.Abs(w[j]) })
			return spelling.Sum(b.Max(sizes[:3]...), b.Max(sizes[2:4]...), sizes[5]).Times(0.5)
		}},
		{formulate.OperatorL1{Lambda: 0.3, A: grid}, func(b *spelling.Writer, w []affine) affine {
			edges := [][2]int{{0, 1}, {1, 2}, {3, 4}, {4, 5}, {0, 3}, {1, 4}, {2, 5}}
			return spelling.Sum(each(len(edges), func(e int) affine { return b.Abs(spelling.Sum(w[edges[e][0]], w[edges[e][1]].Times(-1))) })...).Times(0.3)
		}},
		{formulate.OperatorL1{Lambda: 0.2, A: bends}, func(b *spelling.Writer, w []affine) affine {
			return spelling.Sum(each(mixedWeights-2, func(j int) affine { return b.Abs(spelling.Dot([]float64{1, -2, 1}, w[j:])) })...).Times(0.2)
		}},
		{formulate.Bounds{Lower: slices.Repeat([]float64{-0.2}, mixedWeights)}, func(b *spelling.Writer, w []affine) affine {
			for _, weight := range w {
				b.NotPositive(weight.Times(-1).Plus(-0.2))
			}
			return affine{}
		}},
		{formulate.Constraints{A: mat.NewDense(1, mixedWeights, y[:mixedWeights]), Lower: []float64{0.1}}, func(b *spelling.Writer, w []affine) affine {
			b.NotPositive(spelling.Dot(y[:mixedWeights], w).Times(-1).Plus(0.1))
			return affine{}
		}},
		{formulate.MulticlassHinge{X: narrow, Class: slices.Repeat([]int{0, 1, 2}, samples/classes), Classes: classes}, func(b *spelling.Writer, w []affine) affine {
			return spelling.Sum(each(samples, func(i int) affine {
				scores := each(classes, func(m int) affine { return spelling.Dot(narrow.RawRowView(i), []affine{w[m], w[classes+m]}) })
				losses := each(classes, func(m int) affine { return spelling.Sum(scores[m], scores[i%classes].Times(-1)).Plus(1) })
				losses[i%classes] = affine{}
				return b.Max(losses...)
			})...)
		}},
	}
}

// mix returns a model with the terms whose bits are set, and the same by hand. The multiclass hinge gives a sample three
// scores, so it leaves no room for the first two, which give it one.
func mix(t *testing.T, bits int) (formulate.Model, *lp.Problem) {
	t.Helper()
	b, w := &spelling.Writer{Style: 1}, make([]spelling.Affine, mixedWeights)
	model, objective := formulate.Model{Terms: []formulate.Term{formulate.L1{Lambda: 0.8, Weights: slices.Repeat([]float64{3}, mixedWeights)}}}, spelling.Affine{}
	for j := range w {
		w[j] = b.Weight()
		objective = spelling.Sum(objective, b.Abs(w[j]).Times(2.4))
	}
	for at, term := range mixable(t, bits) {
		if bits>>at&1 == 1 && (at >= 2 || bits>>7 == 0) {
			model.Terms, objective = append(model.Terms, term.Term), spelling.Sum(objective, term.byHand(b, w))
		}
	}
	p, err := b.Minimise(objective)
	require.NoError(t, err)
	return model, p
}

type written struct{ p *lp.Problem }

func (w written) Problem() (*lp.Problem, error) { return w.p, nil }

func TestAnyMixOfTermsKeepsItsProof(t *testing.T) {
	for bits := 1; bits < 256; bits++ {
		model, byHand := mix(t, bits)
		want, _ := optimum(t, written{byHand}, simplex.Method{})
		got, _ := optimum(t, model, nil)
		requireSameOptimum(t, want, got)
		require.True(t, got.Strict, "%08b", bits)
	}
}

func TestEveryMethodSolvesAMixOfTerms(t *testing.T) {
	for _, bits := range []int{0b01111111, 0b11111100} {
		model, byHand := mix(t, bits)
		want, _ := optimum(t, written{byHand}, simplex.Method{})
		for _, method := range solve.Methods() {
			got, _ := optimum(t, model, method)
			requireSameOptimum(t, want, got)
		}
	}
}

func TestAGroupIsExactlyZeroOrNot(t *testing.T) {
	rng := testkit.Rand(1)
	x, y := testkit.Dense(rng, 200, 9, 1), testkit.Normals(rng, 200)
	for i := range y {
		y[i] = 0.1*y[i] + floats.Sum(x.RawRowView(i)[3:6])
	}
	got, _ := optimum(t, formulate.Model{Terms: []formulate.Term{
		formulate.Absolute{X: x, Y: y}, formulate.GroupNorm{Lambda: 80, Groups: [][]int{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}},
	}}, nil)
	require.Equal(t, make([]float64, 6), slices.Concat(got.X[:3], got.X[6:9]))
	require.InDeltaSlice(t, []float64{1, 1, 1}, got.X[3:6], 0.1)
}

func TestConstraintsThatCrossAreInfeasible(t *testing.T) {
	x := mat.NewDense(1, 2, []float64{1, 1})
	for _, term := range []formulate.Term{
		formulate.Constraints{A: x, Lower: []float64{2}, Upper: []float64{1}}, formulate.Bounds{Lower: []float64{0, 2}, Upper: []float64{math.Inf(1), 1}},
	} {
		p, err := formulate.Model{Terms: []formulate.Term{formulate.Absolute{X: x, Y: []float64{1}}, term}}.Problem()
		require.NoError(t, err)
		got, err := solve.Solve(t.Context(), p, solve.Settings{})
		require.NoError(t, err)
		require.Equal(t, lp.Infeasible, got.Status)
	}
}

// wideClasses returns samples of which the first few features tell the class.
func wideClasses(seed, samples, features, classes int) formulate.MulticlassHinge {
	rng := testkit.Rand(seed)
	x, centres, class := testkit.Dense(rng, samples, features, 1), testkit.Dense(rng, classes, 5, 1), make([]int, samples)
	for i := range class {
		class[i] = i % classes
		floats.Add(x.RawRowView(i)[:5], centres.RawRowView(class[i]))
	}
	return formulate.MulticlassHinge{X: x, Class: class, Classes: classes}
}

// signPatterns are the vectors of three entries from −1, 0 and 1, but for zero.
func signPatterns() (patterns [][]float64) {
	for code := range 27 {
		if pattern := []float64{float64(code%3 - 1), float64(code/3%3 - 1), float64(code/9 - 1)}; floats.Norm(pattern, 1) > 0 {
			patterns = append(patterns, pattern)
		}
	}
	return patterns
}

// bySignPatterns states a hinge of three classes with a group for each feature, in so few rows that the simplex method is quick.
// A feature's weights are a sum of sign patterns, whose amounts are the first variables. The amounts add up to the group's norm.
func bySignPatterns(t *testing.T, hinge formulate.MulticlassHinge, l1, upper float64, intercept bool) *lp.Problem {
	t.Helper()
	var b lp.Builder
	samples, features := hinge.X.Dims()
	weights := make([][3][]lp.Term, features)
	for j := range weights {
		for _, pattern := range signPatterns() {
			amount := b.NonNegative(1 + l1*floats.Norm(pattern, 1))
			for m, sign := range pattern {
				weights[j][m] = append(weights[j][m], amount.Times(sign))
			}
		}
		for _, weight := range weights[j] {
			b.AtMost(upper, weight...)
		}
	}
	reach := 0.0
	if intercept {
		reach = math.Inf(1)
	}
	intercepts := []lp.Variable{b.Variable(0, 0, 0), b.Variable(0, -reach, reach), b.Variable(0, -reach, reach)}
	score := func(i, m int, sign float64) []lp.Term {
		terms := []lp.Term{intercepts[m].Times(sign)}
		for j := range features {
			for _, part := range weights[j][m] {
				terms = append(terms, part.Variable.Times(sign*part.Coefficient*hinge.X.At(i, j)))
			}
		}
		return terms
	}
	for i := range samples {
		loss, label := b.NonNegative(1), hinge.Class[i]
		for _, other := range []int{(label + 1) % 3, (label + 2) % 3} {
			b.AtLeast(1, slices.Concat(score(i, label, 1), score(i, other, -1), []lp.Term{loss.Times(1)})...)
		}
	}
	p, err := b.Problem()
	require.NoError(t, err)
	return p
}

func TestWideGroupsHaveTheOptimumOfTheWholeAndItsZerosAtTheDefaultTolerance(t *testing.T) {
	const samples, features, classes = 18, 240, 3
	groups, patterns := make([][]int, features), len(signPatterns())
	for j := range groups {
		groups[j] = []int{classes * j, classes*j + 1, classes*j + 2}
	}
	for seed, c := range []struct {
		more      []formulate.Term
		l1, upper float64
	}{
		{nil, 0, math.Inf(1)},
		{[]formulate.Term{formulate.L1{Lambda: 0.2}}, 0.2, math.Inf(1)},
		{[]formulate.Term{formulate.Bounds{Upper: slices.Repeat([]float64{0.05}, features*classes)}}, 0, 0.05},
	} {
		hinge := wideClasses(seed, samples, features, classes)
		model := formulate.Model{Terms: append(c.more, hinge, formulate.GroupNorm{Lambda: 1, Groups: groups}), Intercept: seed == 1}
		// The simplex method has no working set, and ends at a vertex.
		want, _ := optimum(t, written{bySignPatterns(t, hinge, c.l1, c.upper, model.Intercept)}, simplex.Method{})
		got, _ := optimum(t, model, nil)
		requireSameOptimum(t, want, got)

		p, err := model.Problem()
		require.NoError(t, err)
		got, err = solve.Solve(t.Context(), p, solve.Settings{})
		require.NoError(t, err)
		for j := range groups {
			wantNorm, gotNorm := floats.Sum(want.X[j*patterns:][:patterns]), floats.Norm(got.X[j*classes:][:classes], math.Inf(1))
			require.Equal(t, wantNorm < 1e-9, gotNorm == 0, "seed %d, group %d", seed, j)
		}
	}
}

func TestBoundsAConstraintAndABudgetHoldBesideAnyHinge(t *testing.T) {
	const samples, features = 60, 6
	for seed := range 12 {
		classes := 2 + seed%3
		hinge, weights := wideClasses(seed, samples, features, classes), features*classes
		if classes == 2 {
			weights = features
		}
		upper := slices.Repeat([]float64{math.Inf(1)}, weights)
		upper[0], upper[1] = 0.05, -0.05
		model := formulate.Model{Intercept: seed%2 == 0, Terms: []formulate.Term{
			hinge, formulate.L1{Lambda: 0.5}, formulate.Bounds{Upper: upper},
			formulate.Constraints{A: testkit.Dense(testkit.Rand(seed), 1, weights, 1), Lower: []float64{1}},
		}}
		if seed >= 6 {
			model.Terms = append(model.Terms, formulate.NormBound{Norm: formulate.SumNorm, Limit: 3})
		}
		want, _ := optimum(t, model, simplex.Method{})
		got, _ := optimum(t, model, nil)
		requireSameOptimum(t, want, got)
		require.True(t, got.Strict, seed)
	}
}

func TestAnyDualsOfAHingeWithBoundsProveSomething(t *testing.T) {
	const samples, features, classes = 30, 5, 4
	for seed := range 20 {
		model := formulate.Model{Intercept: seed%2 == 0, Terms: []formulate.Term{
			wideClasses(seed, samples, features, classes), formulate.L1{Lambda: 0.5}, formulate.Bounds{Upper: slices.Repeat([]float64{0.5}, features*classes)},
		}}
		want, _ := optimum(t, model, simplex.Method{})
		p, err := model.Problem()
		require.NoError(t, err)
		rng, y := testkit.Rand(seed), slices.Clone(want.Y)
		for i := range y {
			y[i] *= 1 + 1e-3*rng.NormFloat64()
		}
		bound := p.Certifier.Dual(y)
		require.LessOrEqual(t, bound, want.Objective, seed)
		require.Greater(t, bound, 0.9*want.Objective, seed)
	}
}
