package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// Feature is what one feature tells of the classes, on its own.
type Feature struct {
	// Pull is its largest weighted sum within a class, less that class's share of its whole sum. Under an ℓ₁ penalty it
	// enters at a λ of about that size.
	Pull float64
	// Variance is weighted, and Strength is the pull in standard deviations of one that is due to chance.
	Variance, Strength float64
}

// measuredRows are enough to place the range.
const measuredRows = 100_000

// Measure returns the features that tell most of the classes. Weights and scales may be nil.
func Measure(x mat.Matrix, class []int, classes int, weights, scales []float64) []Feature {
	n, d := x.Dims()
	step, row := 1+n/measuredRows, operator.RowReader(x)
	sums, squares, totals := make([]float64, d*classes), make([]float64, d), make([]float64, classes)
	// Sums about the first row's value keep the digits of a column that lies far from zero.
	origin, random, rows := make([]float64, d), sampling.NewSource(1, 0), 0.0
	if index, value := row(0); operator.Entries(x) == n*d {
		kernel.SparseAxpy(origin, 1, index, value)
	}
	for first := 0; first < n; first += step {
		i, weight := min(n-1, first+random.Below(step)), float64(step)
		if weights != nil {
			weight *= weights[i]
		}
		index, value := row(i)
		for e, j := range index {
			v := value[e] - origin[j]
			sums[int(j)*classes+class[i]] += weight * v
			squares[j] += weight * v * v
		}
		totals[class[i]], rows = totals[class[i]]+weight, rows+1
	}
	features, total := make([]Feature, d), floats.Sum(totals)
	for j := range features {
		f, own := &features[j], sums[j*classes:][:classes]
		mean := floats.Sum(own) / total
		f.Variance = max(squares[j]/total-mean*mean, dd.Roundoff*squares[j]/total)
		for m, sum := range own {
			if pull := math.Abs(sum - mean*totals[m]); pull > f.Pull && totals[m] > 0 && totals[m] < total {
				f.Pull, f.Strength = pull, pull*math.Sqrt(rows/(f.Variance*totals[m]*(total-totals[m])))
			}
		}
		if scales != nil {
			f.Pull, f.Variance = f.Pull/scales[j], f.Variance/(scales[j]*scales[j])
		}
	}
	return strongest(features)
}

// strongShare of the greatest strength is what a feature needs for the search to wait for it.
const strongShare = 1.0 / 3

func strongest(features []Feature) []Feature {
	most := 0.0
	for _, f := range features {
		most = max(most, f.Strength)
	}
	return slices.DeleteFunc(features, func(f Feature) bool { return !(f.Strength >= strongShare*most && f.Pull > 0) })
}

const (
	// usualStep is the factor between values of λ. A score changes little within its square root.
	usualStep = 4
	// A range of more than widestSteps such steps gets longer ones, of at most longestStep.
	widestSteps, longestStep = 6, 16
	// chance is how far below its pull λ must be for a feature to have had its chance.
	chance = 8
)

// Span returns a task with the range of an ℓ₁ penalty. It starts well below where the first feature enters, since many
// classes tie there, which is slow and seldom the best.
func Span(features []Feature) Task {
	return span(features, func(f Feature) (top, floor float64) { return f.Pull / chance, f.Pull / chance })
}

// RidgeSpan returns a task with the range of an ℓ₂ penalty on a mean loss, which halves a weight at about its variance.
func RidgeSpan(features []Feature) Task {
	return span(features, func(f Feature) (top, floor float64) { return f.Variance, f.Variance / (chance * chance) })
}

func span(features []Feature, ends func(Feature) (top, floor float64)) Task {
	if len(features) == 0 {
		return Task{Top: 1, Floor: 1, Step: usualStep, Patience: 2}
	}
	t := Task{Floor: math.Inf(1), Patience: 2}
	for _, f := range features {
		top, floor := ends(f)
		t.Top, t.Floor = max(t.Top, top), min(t.Floor, floor)
	}
	t.Step = min(longestStep, max(usualStep, math.Pow(t.Top/t.Floor, 1.0/widestSteps)))
	return t
}
