package spelling

import (
	"math"
	"math/rand/v2"

	"github.com/sparselp/sparselp/lp"
)

// Kind is a family of models on generated data.
type Kind int

// The kinds. Those after Multiclass have constraints or maxima.
const (
	SVM Kind = iota
	Quantile
	Insensitive
	Fused
	Multiclass
	GroupLasso
	Budget
	Chebyshev
	Dantzig
	Largest
	Monotone
	Kinds
)

func (k Kind) String() string {
	return [...]string{"SVM", "quantile", "insensitive", "fused", "multiclass", "group lasso", "budget", "Chebyshev", "Dantzig", "largest", "monotone"}[k]
}

// Model is a kind with its data, which depend on the seed alone.
type Model struct {
	Kind
	Seed, Samples, Features int
	// Density is the share of the features that a sample has.
	Density float64
	// Extra adds a bound and a constraint, and then a row that contradicts that one, or else a ray.
	Extra, Infeasible, Unbounded bool
}

type statement struct {
	Model
	*Writer
	x         [][]float64
	y         []float64
	w, sizes  []Affine
	intercept Affine
}

// Write states the model.
func (m Model) Write(w *Writer) (*lp.Problem, error) {
	s := statement{Model: m, Writer: w}
	s.draw()
	classes := 1
	if m.Kind == Multiclass {
		classes = 3 + m.Seed%2
	}
	for range m.Features * classes {
		if m.Kind == Quantile || m.Kind == Chebyshev || m.Kind == Largest || m.Kind == Monotone {
			s.w = append(s.w, w.Weight())
		} else {
			weight, size := w.Penalised()
			s.w, s.sizes = append(s.w, weight), append(s.sizes, size)
		}
	}
	if m.Seed%3 > 0 && m.Kind != Multiclass && m.Kind != Dantzig {
		s.intercept = w.Weight()
	}
	objective := s.objective(classes)
	if sum := Sum(s.w[:min(3, len(s.w))]...); m.Extra || m.Infeasible {
		w.NotPositive(s.w[0].Times(-1))
		if w.NotPositive(sum.Plus(-0.5)); m.Infeasible {
			w.NotPositive(Sum(w.Abs(s.w[1]), sum.Times(-1)).Plus(0.6))
		}
	}
	if m.Unbounded {
		ray := w.Weight()
		objective = Sum(objective, w.Pos(Sum(ray, s.w[0])), ray.Times(-1.5))
	}
	return w.Minimise(objective)
}

func (s *statement) draw() {
	random := rand.New(rand.NewPCG(uint64(s.Seed), 0))
	for range s.Samples {
		row, y := make([]float64, s.Features), 0.5*random.NormFloat64()
		for j := range row {
			// Every other seed has few distinct values, and so ties and repeated samples.
			if row[j] = random.NormFloat64(); s.Seed%2 == 0 {
				row[j] = math.Round(row[j])
			}
			if random.Float64() > s.Density {
				row[j] = 0
			}
			if j < 10 {
				y += row[j] / float64(1+j)
			}
		}
		s.x, s.y = append(s.x, row), append(s.y, y)
	}
}

func (s *statement) score(i int) Affine    { return Sum(Dot(s.x[i], s.w), s.intercept) }
func (s *statement) residual(i int) Affine { return s.score(i).Times(-1).Plus(s.y[i]) }
func (s *statement) hinge(i int) Affine {
	return s.Pos(s.Named(s.score(i)).Times(-math.Copysign(1, s.y[i])).Plus(1))
}

func each(n int, part func(int) Affine) []Affine {
	parts := make([]Affine, n)
	for i := range parts {
		parts[i] = part(i)
	}
	return parts
}

func (s *statement) losses(loss func(int) Affine) Affine { return Sum(each(s.Samples, loss)...) }

func (s *statement) objective(classes int) Affine {
	penalty, size := Sum(s.sizes...), func(i int) Affine { return s.Abs(s.residual(i)) }
	step := func(j int) Affine { return Sum(s.w[j+1], s.w[j].Times(-1)) }
	switch s.Kind {
	case SVM:
		return Sum(s.losses(s.hinge), penalty)
	case Quantile:
		return s.losses(func(i int) Affine { return s.Pinball(s.residual(i), 0.8) })
	case Insensitive:
		return Sum(s.losses(func(i int) Affine { return s.Pos(size(i).Plus(-0.3)) }), penalty)
	case Fused:
		return Sum(s.losses(size), penalty.Times(0.5), Sum(each(s.Features-1, func(j int) Affine { return s.Abs(step(j)) })...))
	case Multiclass:
		return Sum(s.losses(func(i int) Affine { return s.multiclass(i, classes) }), penalty)
	case GroupLasso:
		return Sum(s.losses(s.hinge), Sum(each((s.Features+2)/3, func(k int) Affine { return s.Max(s.sizes[3*k : min(3*k+3, s.Features)]...) })...))
	case Budget:
		s.NotPositive(penalty.Plus(-1))
		return s.losses(size)
	case Chebyshev:
		return s.Max(each(s.Samples, size)...)
	case Dantzig:
		s.NotPositive(s.Max(each(s.Features, func(j int) Affine { return s.Abs(s.correlation(j)) })...).Plus(-math.Sqrt(float64(s.Samples))))
		return penalty
	case Largest:
		threshold := s.Weight()
		return Sum(threshold.Times(float64(1+s.Samples/10)), s.losses(func(i int) Affine { return s.Pos(Sum(size(i), threshold.Times(-1))) }))
	default:
		for j := range s.Features - 1 {
			s.NotPositive(step(j))
		}
		return s.losses(size)
	}
}

func (s *statement) correlation(j int) Affine {
	products, constant := make([]float64, s.Features), 0.0
	for i, row := range s.x {
		for k, v := range row {
			products[k] -= row[j] * v
		}
		constant += row[j] * s.y[i]
	}
	return Dot(products, s.w).Plus(constant)
}

func (s *statement) multiclass(i, classes int) Affine {
	label := max(0, min(classes-1, int(s.y[i]+float64(classes)/2)))
	scores := each(classes, func(m int) Affine { return Dot(s.x[i], s.w[m*s.Features:]) })
	if s.choose(10, 2) == 0 {
		pieces := each(classes, func(m int) Affine { return scores[m].Plus(1) })
		pieces[label] = scores[label]
		return Sum(s.Max(pieces...), scores[label].Times(-1))
	}
	slack := s.nonNegative()
	for m, score := range scores {
		if m != label {
			s.NotPositive(Sum(score, scores[label].Times(-1), slack.Times(-1)).Plus(1))
		}
	}
	return slack
}
