package tall

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/dualfit"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/machine/hugepage"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
	"github.com/sparselp/sparselp/sparse"
)

// Inner solves a small program to a tolerance. A rough solve need not settle which weights are zero.
type Inner func(program *maxsum.Program, tolerance float64, rough bool) (*lp.Solution, error)

type solver struct {
	*maxsum.Samples
	monitor *monitor.Monitor
	inner   Inner
	random  *sampling.Source
	// columns is the width of X, which may or may not hold the intercept's ones.
	columns int
	// spreads has the inverse of each column's mean square in the sample.
	spreads []float64
	// pool is each sample's pool, or kept. A sample that is kept stays so.
	pool  []int32
	pools []pool
	// sample lists the rows of the first solve, on which thresholds are chosen too.
	sample []int32
	// program is the last small program, and solution its solution.
	program  *maxsum.Program
	solution *lp.Solution
}

const (
	// innerShare of the tolerance goes to the small program, and the rest to samples on the wrong side.
	innerShare = 0.5
	// sampleError, times the weights over the samples, is the gap to which the sample is solved. A sample's own
	// optimum is about ten times as far off.
	sampleError = 0.05
	// firstBand times the sample's size are kept at first. With 1, most runs need a second round.
	firstBand = 1.6
	// mostRounds is far above the two or three that a solve takes, and lets the band grow to all samples.
	mostRounds = 60
)

// Solve runs the method. The monitor's problem is the samples' first stage, or else their whole program.
func Solve(ctx context.Context, m *monitor.Monitor, samples *maxsum.Samples, inner Inner) error {
	s := &solver{Samples: samples, monitor: m, inner: inner, random: sampling.NewSource(m.Seed, 0), pool: make([]int32, samples.Len())}
	_, s.columns = samples.X.Dims()
	size := s.affordable(maxsum.SampleSize(s.Len(), s.Weights()))
	best, err := s.solveSample(size)
	if err != nil {
		return s.stop(best, err)
	}
	at, least, band := best, math.Inf(1), firstBand*float64(size)/float64(s.Len())
	for range mostRounds {
		objective, err := s.partition(ctx, at, s.threshold(at, band))
		if err != nil {
			return s.stop(best, err)
		}
		if objective < least {
			least, best = objective, at
		}
		ending := s.solvePooled()
		if s.solution == nil {
			return s.stop(best, ending)
		}
		at = s.solution.X[:s.Weights()]
		objective, strays := s.evaluate(at)
		m.Logf("tall: %d blocks stand for %d samples, of which %d have changed their piece", len(s.program.Label), s.Len(), len(strays))
		if s.offer(at, objective) {
			return nil
		}
		if ending != nil && !errors.Is(ending, verdict.ErrStalled) || len(strays) == 0 {
			return s.stop(best, cmp.Or(ending, error(verdict.ErrUnrepresentable)))
		}
		s.solution = nil
		// Many strays show that the weights have left the band, and then say little of the optimum.
		if len(strays) > len(s.program.Label)/2 {
			at, band = best, 2*band
			continue
		}
		for _, i := range strays {
			s.pool[i] = kept
		}
	}
	return s.stop(best, verdict.ErrStalled)
}

// bytesPerEntry is about what an entry of a small program takes, with the engines' copies and a second round.
const bytesPerEntry = 150

// affordable limits the number of blocks to what fits in memory.
func (s *solver) affordable(blocks int) int {
	perBlock := bytesPerEntry * float64(operator.Entries(s.X)/s.Len()+s.Classes)
	return int(min(float64(blocks), float64(s.Len()), max(memory.Limit()/perBlock, float64(2*s.Weights()))))
}

// solveSample returns the weights that are optimal for a random sample.
func (s *solver) solveSample(size int) ([]float64, error) {
	active, total := s.Len(), float64(s.Len())
	if s.Cost != nil {
		active, total = floats.Count(func(c float64) bool { return c > 0 }, s.Cost), floats.Sum(s.Cost)
	}
	sampled := 0.0
	for i := 0; i < s.Len() && len(s.sample) < size; i++ {
		if s.CostOf(i) > 0 {
			if s.random.Below(active) < size-len(s.sample) {
				s.sample, sampled = append(s.sample, int32(i)), sampled+s.CostOf(i)
			}
			active--
		}
	}
	program, err := s.build(s.sample, total/sampled, nil)
	if err != nil {
		return nil, err
	}
	s.spreads = csr.View(program.X).ColumnSquares(s.monitor.Team)
	for j, squares := range s.spreads {
		// A column that the sample lacks gives its rows so long a reach that they are all kept.
		s.spreads[j] = float64(len(s.sample)) / max(squares, 1e-200)
	}
	solution, err := s.inner(program, max(s.monitor.Tolerance, min(1e-2, sampleError*float64(s.Weights())/float64(size))), true)
	if solution == nil {
		return nil, err
	}
	if errors.Is(err, verdict.ErrStalled) {
		err = nil
	}
	return solution.X[:s.Weights()], err
}

func (s *solver) solvePooled() (err error) {
	var rows []int32
	for i, pool := range s.pool {
		if pool == kept {
			rows = append(rows, int32(i))
		}
	}
	s.solution = nil
	if s.program, err = s.build(rows, 1, s.pools); err != nil {
		return err
	}
	s.solution, err = s.inner(s.program, innerShare*s.monitor.Tolerance, false)
	return err
}

// build returns the program of some samples, with their costs times a factor, and of the pools that are not empty.
func (s *solver) build(rows []int32, factor float64, pools []pool) (_ *maxsum.Program, err error) {
	p, ones := s.Empty(len(rows)+len(pools)), len(s.Penalty)-s.columns
	start := make([]int, 1, len(rows)+len(pools)+1)
	for _, i := range rows {
		start = append(start, start[len(start)-1]+operator.RowEntries(s.X, int(i))+ones)
		s.Append(p, s.LabelOf(int(i)), factor*s.CostOf(int(i)), s.MarginOf(int(i)))
	}
	entries := start[len(rows)] + len(pools)*len(s.Penalty)
	if err := memory.Check(bytesPerEntry/4*float64(entries), "the samples near the optimum", "use fewer rows or columns"); err != nil {
		return nil, err
	}
	index, value := hugepage.Prefer(make([]int32, entries)), hugepage.Prefer(make([]float64, entries))
	fill := func(block int, columns []int32, values []float64) {
		at := start[block] + copy(index[start[block]:], columns)
		if copy(value[start[block]:], values); ones > 0 {
			index[at], value[at] = int32(s.columns), 1
		}
	}
	s.monitor.Team.For(len(rows), s.columns, func(from, to int) {
		for row, block := operator.RowReader(s.X), from; block < to; block++ {
			columns, values := row(int(rows[block]))
			fill(block, columns, values)
		}
	})
	for at := range pools {
		if pool := &pools[at]; pool.size > 0 {
			means, cost := pool.means()
			if s.Intercept && ones == 0 {
				means[s.columns-1] = 1
			}
			fill(len(p.Label), sampling.Range(nil, s.columns), means[:s.columns])
			start = append(start, start[len(p.Label)]+len(s.Penalty))
			s.Append(p, pool.label, cost, means[s.columns])
		}
	}
	entries = start[len(p.Label)]
	p.X, err = sparse.New(len(s.Penalty), start, index[:entries], value[:entries])
	return p, err
}

// offer hands over weights with the last small program's proof.
func (s *solver) offer(w []float64, objective float64) bool {
	if s.monitor.Problem.Recourse == nil {
		_, cols := s.monitor.Problem.A.Dims()
		return monitor.OfferWithBound(s.monitor, append(slices.Clone(w), make([]float64, cols-len(w))...), s.duals(), s.bound())
	}
	return monitor.OfferProved(s.monitor, w, objective, s.bound(), 0)
}

// stop offers the best weights of a run that ends early.
func (s *solver) stop(best []float64, ending error) error {
	if best == nil {
		best = make([]float64, s.Weights())
	}
	if objective, _ := s.evaluate(best); s.offer(best, objective) {
		return nil
	}
	return ending
}

// bound is the small program's, less what the rounding of the pools' means can do to it, to first order.
func (s *solver) bound() float64 {
	if s.solution == nil {
		return 0
	}
	p, terms := s.program, 0.0
	for i := len(p.Label) - s.usedPools(); i < len(p.Label); i++ {
		index, value := p.X.Row(i)
		for e, j := range index {
			terms += p.Cost[i] * math.Abs(value[e]) * floats.Norm(s.solution.X[int(j)*p.Width():][:p.Width()], math.Inf(1))
		}
		terms += p.Cost[i] * math.Abs(p.MarginOf(i))
	}
	return max(0, s.solution.Bound-dualfit.Allowance*terms)
}

func (s *solver) usedPools() (n int) {
	for at := range s.pools {
		n += min(1, s.pools[at].size)
	}
	return n
}

// duals shares each pool's duals out to its samples, by cost.
func (s *solver) duals() []float64 {
	rows := s.Classes - 1
	y := make([]float64, s.Len()*rows)
	if s.solution == nil {
		return y
	}
	blocks, next := make([]int, len(s.pools)), len(s.program.Label)-s.usedPools()
	for at := range s.pools {
		blocks[at], next = next, next+min(1, s.pools[at].size)
	}
	next = 0
	for i, pool := range s.pool {
		block := next
		if pool == kept {
			next++
		} else {
			block = blocks[pool]
		}
		floats.ScaleTo(y[i*rows:][:rows], s.CostOf(i)/s.program.Cost[block], s.solution.Y[block*rows:][:rows])
	}
	return y
}
