package formulate

import (
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/structure/seal"
	"github.com/sparselp/sparselp/lp"
)

const (
	// maxExtensiveEntries is a round limit that keeps the extensive form to a few gigabytes.
	maxExtensiveEntries = 100_000_000
	// extensiveEntryBytes is a rough allowance for a 12-byte entry, its share of the vectors, and the
	// copies that building and solving make.
	extensiveEntryBytes = 80
)

// nmfLayout indexes the extensive form of a hottopixx program. The variables of each column of X are
// its n entries, then the positive and the negative parts of its residual; the largest error comes
// last. Its rows are d equations, the error bound and n − 1 bounds Xᵢⱼ ≤ Xᵢᵢ; the trace comes last.
type nmfLayout struct {
	*hottopixx.Program
	// The seal is that of the first stage in a recourse, and of the whole in a certifier.
	seal.Seal
	n, d int
}

func (e nmfLayout) column(j int) int { return j * (e.n + 2*e.d) }

// Extensive implements lp.Recourse.
func (e nmfLayout) Extensive() (*lp.Problem, []int, error) {
	p, n, d := e.Program, e.n, e.d
	const remedy = "use the solver auto or ipm, which never builds it"
	entries := float64(n) * float64(p.M.NonZeros()+2*n+4*d)
	if entries > maxExtensiveEntries {
		return nil, nil, fmt.Errorf("the whole linear program has %.1e entries, and the limit is %.0e; %s", entries, float64(maxExtensiveEntries), remedy)
	}
	if err := memory.Check(extensiveEntryBytes*entries, "the whole linear program", remedy); err != nil {
		return nil, nil, err
	}
	byFeature, inf := p.M.Transpose(), math.Inf(1)
	variables := e.column(n) + min(p.Rank, 1)
	problem := &lp.Problem{Cost: make([]float64, variables), Lower: make([]float64, variables), Upper: slices.Repeat([]float64{inf}, variables)}
	var a operator.Builder
	endRow := func(lower, upper float64) {
		a.EndRow()
		problem.RowLower, problem.RowUpper = append(problem.RowLower, lower), append(problem.RowUpper, upper)
	}
	for j := range n {
		first := e.column(j)
		problem.Cost[first+j], problem.Upper[first+j] = p.Cost(j), 1
		for f := range d {
			a.AddAll(first, 1)(byFeature.Row(f))
			a.Add(first+n+f, 1)
			a.Add(first+n+d+f, -1)
			endRow(p.M.At(j, f), p.M.At(j, f))
		}
		for f := range 2 * d {
			a.Add(first+n+f, 1)
		}
		if p.Rank > 0 {
			a.Add(variables-1, -1)
		}
		endRow(-inf, p.Noise)
		for i := range n {
			if entry, diagonal := first+i, e.column(i)+i; i != j {
				sign := math.Copysign(1, float64(i-j))
				a.Add(min(entry, diagonal), sign)
				a.Add(max(entry, diagonal), -sign)
				endRow(-inf, 0)
			}
		}
	}
	if p.Rank > 0 {
		problem.Cost[variables-1] = 1
		for j := range n {
			a.Add(e.column(j)+j, 1)
		}
		endRow(float64(p.Rank), float64(p.Rank))
	}
	matrix, err := a.Matrix(variables)
	problem.A = matrix
	e.Seal = seal.Of(problem)
	problem.Certifier = e
	return problem, e.firstStage(), err
}

// firstStage returns the places of the diagonal, and of the largest error if that is a variable.
func (e nmfLayout) firstStage() (places []int) {
	for j := range e.n {
		places = append(places, e.column(j)+j)
	}
	if e.Rank > 0 {
		places = append(places, e.column(e.n))
	}
	return places
}

func (e nmfLayout) diagonal(x []float64) []float64 {
	t := make([]float64, e.n)
	for j := range t {
		t[j] = min(max(x[e.column(j)+j], 0), 1)
	}
	return t
}

// Primal implements lp.Certifier. It clips x to its bounds, recomputes the residuals and repairs the rest.
func (e nmfLayout) Primal(x []float64) float64 {
	t, misfits, trace := e.diagonal(x), make([]float64, e.n), 0.0
	for _, v := range t {
		trace += v
	}
	if e.Rank > 0 && trace > float64(e.Rank) {
		kernel.Scale(t, float64(e.Rank)/trace, t)
	}
	for j := range e.n {
		own := x[e.column(j):e.column(j+1)]
		for i, limit := range t {
			own[i] = min(max(own[i], 0), limit)
		}
		own[j] = t[j]
		over, under := own[e.n:][:e.d], own[e.n+e.d:]
		e.M.MulT(under, own[:e.n])
		index, value := e.M.Row(j)
		kernel.SparseAxpy(under, -1, index, value)
		for f, v := range under {
			over[f], under[f] = max(-v, 0), max(v, 0)
			misfits[j] += math.Abs(v)
		}
	}
	objective, _, mixed := e.Repair(t, misfits)
	for j, share := range mixed {
		own := x[e.column(j):e.column(j+1)]
		kernel.Scale(own, 1-share, own)
		own[j] = t[j]
	}
	if e.Rank > 0 {
		x[len(x)-1] = objective
	}
	return objective
}

// Dual implements lp.Certifier. The equations' multipliers determine the best values of the
// others, so the bound uses only those, clipped to the multiplier of their error bound.
func (e nmfLayout) Dual(y []float64) float64 {
	team := parallel.NewTeam(1)
	defer team.Close()
	proof := e.NewProof()
	for j := range e.n {
		own := y[j*(e.d+e.n):][:e.d+1]
		limit := max(0, -own[e.d])
		for f, v := range own[:e.d] {
			own[f] = min(max(v, -limit), limit)
		}
		proof.Add(team, j, own[:e.d])
	}
	return proof.Bound()
}
