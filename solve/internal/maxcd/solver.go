package maxcd

import (
	"context"
	"errors"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve/internal/monitor"
)

// ErrSlow ends a run that another method should take over.
var ErrSlow = errors.New("block steps have become slow")

// Progress is how a run stands after a round.
type Progress struct {
	Sweeps int
	// Work estimates the simple operations spent so far.
	Work int
	// Gap estimates the relative gap, and Support counts the weights that are not zero.
	Gap     float64
	Support int
	// Proved is the gap that the last repair has reached, or zero before the first.
	Proved float64
	// Columns, Blocks and Pieces count those that are active or nearly so.
	Columns, Blocks, Pieces int
	// Ties counts the pieces that all but reach the highest of their block.
	Ties int
}

// These are round estimates.
const (
	// goodGap makes the point a good start for another method; after enoughSweeps it is as good as it will soon be.
	goodGap, enoughSweeps = 0.015, 150
	// tailExponent says how the work grows as the gap falls: tenfold for two decades.
	tailExponent = 0.5
)

// Ready reports whether the point is worth handing over.
func (p Progress) Ready() bool { return p.Gap < goodGap || p.Sweeps > enoughSweeps }

// Ahead estimates the work that is left. On tall dense data the proof can lag decades behind the estimated gap.
func (p Progress) Ahead(tolerance float64) float64 {
	return float64(p.Work) * (math.Pow(max(p.Gap, p.Proved)/tolerance, tailExponent) - 1)
}

// Handover says when another method should take over.
type Handover struct {
	// Due is asked after each round.
	Due func(Progress) bool
	// Preferred, if set, is asked when the run might end by itself.
	Preferred func(Progress) bool
}

type solver struct {
	*maxsum.Program
	monitor  *monitor.Monitor
	products *maxsum.Products
	random   *sampling.Source

	// eta·scale² is a feature's proximal step size. The sweeps work on weights divided by scale.
	eta, mostEta float64
	scale        []float64
	// x and y are the point between rounds, with its margins and correlations.
	x, y, margins, correlations []float64
	objective                   float64
	progress                    Progress
	// depth is the number of sweeps that each subproblem gets, and leastGap the least since it changed.
	depth, lastSupport int
	leastGap           float64

	centring
	set       workingSet
	shortlist shortlist.List
	builders  []*builder
	terms     []term
	tail      tail
	current   state
	average   state
	spare     state
}

// Solve runs the method, from the monitor's start if it has one, and returns its last point.
func Solve(ctx context.Context, m *monitor.Monitor, program *maxsum.Program, handover Handover) (*lp.Solution, error) {
	s := newSolver(m, program)
	err := s.run(ctx, handover)
	if errors.Is(err, ErrSlow) {
		x, y := s.point()
		monitor.Remember(m, x, y)
	} else if err != nil {
		m.Offer(s.point())
	}
	return &lp.Solution{X: s.x, Y: s.y}, err
}

func (s *solver) run(ctx context.Context, handover Handover) error {
	best, bestSweeps := math.Inf(1), 0
	for {
		s.reprice()
		near := s.estimateGap()
		if near && handover.Preferred != nil && handover.Preferred(s.progress) {
			return ErrSlow
		}
		if near && s.offerRepaired() {
			return nil
		}
		if s.progress.Gap < betterGap*best {
			best, bestSweeps = s.progress.Gap, s.progress.Sweeps
		}
		s.deepen()
		if handover.Due(s.progress) {
			return ErrSlow
		}
		if s.progress.Sweeps > patience*bestSweeps+idleSweeps {
			return verdict.ErrStalled
		}
		round := s.round
		if s.inTail() {
			round = s.tailRound
		}
		if err := round(ctx); err != nil {
			return err
		}
		s.monitor.Glimpse(s.point)
	}
}

// The limits on rounds and stalls are heuristic.
const (
	// betterGap is the share of the best gap that counts as progress.
	betterGap = 0.9
	// patience times the sweeps at the last progress, plus idleSweeps, make a stall.
	patience, idleSweeps = 3, 20_000
	// longestRound bounds the time in which something outside the working set can go wrong unseen.
	longestRound = 2000
	// shortestRound is added to every round, so that the first have something to average.
	shortestRound = 2
	// shortDivisor and longDivisor divide the sweeps so far into the range of a round's length.
	shortDivisor, longDivisor = 4, 2
)

const (
	// scaleExponent turns a feature's squared norm into its scale. It lies between no scaling, 0,
	// and unit columns, −0.5: frequent features get smaller steps, but not in proportion. Heuristic.
	scaleExponent = -0.2
	// firstReach is how many margins a typical score moves, at the first η, when a dual moves by a
	// typical cost. Heuristic; balance corrects it.
	firstReach = 10
	// warmSweeps is the count at which a warm start begins, to skip the shortest rounds. Heuristic.
	warmSweeps = 20
	// tinySquares keeps the scale of an empty column finite.
	tinySquares = 1e-200
)

func newSolver(m *monitor.Monitor, p *maxsum.Program) *solver {
	rows, cols := p.Dims()
	s := &solver{
		Program: p, monitor: m, products: p.NewProducts(m.Team), random: sampling.NewSource(m.Seed, 0),
		x: make([]float64, cols), y: make([]float64, rows), margins: make([]float64, rows), correlations: make([]float64, p.Weights()),
		scale: csr.View(p.X).ColumnSquares(m.Team), progress: Progress{Gap: 1}, depth: 1, leastGap: 1, terms: make([]term, p.Classes),
	}
	s.centring = newCentring(p, s.scale, m.Team)
	mass, units := 0.0, outlyingUnits(p, s.scale)
	for j, squares := range s.scale {
		s.scale[j] = math.Pow(squares/(units[j]*units[j])+tinySquares, scaleExponent) / units[j]
		if s.variance != nil {
			squares = s.variance[j] * float64(len(p.Label))
		}
		mass += squares * s.scale[j] * s.scale[j]
	}
	total := 0.0
	for _, cost := range p.Cost {
		total += cost
	}
	s.eta = firstReach * float64(len(p.Label)) / max(mass, tinySquares) * float64(len(p.Label)) / total
	if m.Start != nil {
		copy(s.x, m.Start.X)
		copy(s.y, m.Start.Y)
		m.Problem.Certifier.Dual(s.y)
		s.progress.Sweeps = warmSweeps
	}
	return s
}

// The rule for deepening is heuristic.
const (
	// deepest is the most sweeps per subproblem.
	deepest = 4
	// earlySweeps pass before the gap is steady enough to judge.
	earlySweeps = 100
	// gapGrowth is the factor over the least gap that counts as growth.
	gapGrowth = 1.3
	// steadyFall is the share of the least gap that a round free of noise gets below. Chosen on news20 at λ 0.3 to 50.
	steadyFall = 0.85
)

// deepen solves the subproblems better when the error of the random order builds up, as it can with one sweep each.
// The gap then grows, or it stands still while noise spreads the support.
func (s *solver) deepen() {
	now := s.progress
	noisy := now.Gap > gapGrowth*s.leastGap || now.Gap > steadyFall*s.leastGap && now.Support > s.lastSupport
	s.leastGap, s.lastSupport = min(s.leastGap, now.Gap), now.Support
	if noisy && !s.inTail() && now.Sweeps > earlySweeps && s.depth < deepest {
		s.depth, s.leastGap = s.depth+1, now.Gap
		s.monitor.Logf("alcd: the gap has stopped falling, so each subproblem now gets %d sweeps", s.depth)
	}
}

// roundLength is a share of all the sweeps so far: a larger one while pricing costs more than they would.
func (s *solver) roundLength() int {
	done := s.progress.Sweeps
	return min(longestRound, shortestRound+max(done/shortDivisor, min(done/longDivisor, s.pricingWork()/(1+s.set.work(optimise)))))
}

// round sweeps, and leaves the average of its points in x and y.
func (s *solver) round(ctx context.Context) (err error) {
	s.spare.copyFrom(&s.current)
	s.average.clearLike(&s.current)
	total := 0.0
	for n := range s.roundLength() / s.depth {
		if err = s.monitor.Next(ctx); err != nil {
			break
		}
		for range s.depth {
			s.sweep(&s.current, optimise)
		}
		// Later iterates count more, which forgets the start of the round sooner.
		weight := float64(n + 1)
		total += weight
		s.current.step(&s.average, weight)
		s.progress.Sweeps += s.depth
	}
	if total > 0 {
		s.average.divide(total)
		s.store(&s.average)
		s.balance(&s.spare, &s.average)
	}
	return err
}

// leastRatio and mostRatio clamp the ratio of the squared moves, which scales as 1/η². The exponent
// 1/2 would equalise them at once; balanceExponent goes half as far, as damping. All are heuristic.
const leastRatio, mostRatio, balanceExponent = 0.1, 10, 0.25

// leastEtaShare of its largest value is the floor of η. On sector at 1e-6 it does better than 0.7, and no floor stalls.
const leastEtaShare = 0.3

// balance moves η towards where the weights and the duals have moved equally far, each in the norm
// of its own step.
func (s *solver) balance(from, to *state) {
	primal, dual := 0.0, 0.0
	for c, w := range to.w {
		primal += (w - from.w[c]) * (w - from.w[c]) / s.eta
	}
	for o, y := range to.dual {
		dual += (y - from.dual[o]) * (y - from.dual[o]) * s.set.pieces[o].squares * s.eta
	}
	if primal > 0 && dual > 0 {
		s.eta *= math.Pow(max(leastRatio, min(mostRatio, primal/dual)), balanceExponent)
	}
	// Duals that wander over a flat face count as moving, and would drive η to zero.
	if s.progress.Sweeps > earlySweeps {
		s.mostEta = max(s.mostEta, s.eta)
		s.eta = max(s.eta, leastEtaShare*s.mostEta)
	}
}

// store writes a state into x and y.
func (s *solver) store(from *state) {
	for c, at := range s.set.columns {
		s.x[at] = from.w[c] * s.scale[int(at)/s.Width()]
	}
	s.storeDuals(s.y, from)
}

func (s *solver) storeDuals(y []float64, from *state) {
	for b, i := range s.set.blocks {
		for o := s.set.first[b]; o < s.set.first[b+1]; o++ {
			if class := s.set.pieces[o].class; class != s.Label[i] {
				y[s.Row(int(i), class)] = from.dual[o] + s.SlopeOf(int(i))
			}
		}
	}
}

// point returns copies, since a certifier changes what it is given.
func (s *solver) point() (x, y []float64) {
	s.set.x, s.set.y = append(s.set.x[:0], s.x...), append(s.set.y[:0], s.y...)
	return s.set.x, s.set.y
}
