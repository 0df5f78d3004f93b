package blockangular

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Size returns about how many numbers a solver holds for a problem of this shape.
func Size(rows, cols, targets int) int {
	// perLine covers five vectors with two inequalities for each row and column, and a few shorter ones.
	const perLine = 14
	return targets * (kernel.Pad(cols)*kernel.Pad(cols) + perLine*(rows+cols))
}

// startSlack is the starting distance from the error bounds, for targets of unit ℓ₁ norm. It is a
// round value, with no record of tuning.
const startSlack = 0.3

// Start puts the solver at a strictly feasible primal point, with all complementarity products equal.
func (s *Solver) Start(p *Problem, team *parallel.Team) {
	s.Problem, s.team, s.Iterations, s.infeasibility = p, team, 0, 1
	s.allocate()
	k, d, shared := p.Cols, p.Rows, s.shared.Slack
	s.T = append(s.T[:0], p.Fixed...)
	if p.Fixed == nil {
		share := min(0.5, p.Budget/float64(2*k))
		for i := range k {
			s.T, shared[i] = append(s.T, share), 1-share
		}
		shared[k] = p.Budget - share*float64(k)
	}
	worst := 0.0
	for j, target := range p.Targets {
		slack := s.blocks[j].Slack
		for i, t := range s.T {
			slack[i] = min(t/2, 1/float64(k))
			slack[k+i] = t - slack[i]
		}
		used := target.Outside
		for f, b := range target.B {
			residual := b - kernel.Dot(slack[:k], p.row(f))
			bound := math.Abs(residual) + startSlack/float64(d)
			slack[2*k+f], slack[2*k+d+f] = bound-residual, bound+residual
			used += bound
		}
		slack[2*k+2*d], worst = -used, max(worst, used)
	}
	shared[len(shared)-1] = worst + startSlack
	for _, b := range s.blocks {
		b.Slack[2*k+2*d] += p.Level + worst + startSlack
	}
	for i, slack := range s.all.Slack {
		s.all.Dual[i] = startSlack * p.Penalty / float64(len(p.Targets)+1) / slack
	}
}

// sharedOrder is the order of the system in z and t. The first lanes places are z's.
func (s *Solver) sharedOrder() int {
	if s.Fixed != nil {
		return lanes
	}
	return lanes + kernel.Pad(s.Cols)
}

func (s *Solver) allocate() {
	k, d, padded := s.Cols, s.Rows, kernel.Pad(s.Cols)
	each, shared := 2*k+2*d+1, k+2
	if s.Fixed != nil {
		shared = 1
	}
	total := each*len(s.Targets) + shared
	s.loop.Resize(total)
	s.all.Slack, s.all.Dual = s.loop.Slack, s.loop.Dual
	for _, v := range []*[]float64{&s.all.DSlack, &s.all.DDual, &s.all.target} {
		*v = kernel.Zeros(*v, total)
	}
	s.shared, s.step = s.all.slice(total-shared, total), kernel.Zeros(s.step, s.sharedOrder())
	s.blocks = slices.Grow(s.blocks[:0], len(s.Targets))[:len(s.Targets)]
	for j := range s.blocks {
		b := &s.blocks[j]
		b.inequalities = s.all.slice(j*each, (j+1)*each)
		b.link, b.rhs = kernel.Zeros(b.link, k), kernel.Zeros(b.rhs, k)
	}
	parts := min(len(s.Targets), s.team.Parts(len(s.Targets)*k*(k+d)))
	s.workers = slices.Grow(s.workers[:0], parts)[:parts]
	for i := range s.workers {
		w := &s.workers[i]
		w.panel, w.rhs, w.vector = kernel.Zeros(w.panel, (d+1)*padded), kernel.Zeros(w.rhs, s.sharedOrder()), kernel.Zeros(w.vector, k)
	}
}
