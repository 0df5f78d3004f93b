package conflict

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sparselp/sparselp/lp"
)

// Conflict is rows and bounds that cannot hold together, by their numbers.
type Conflict struct {
	Rows, Variables []int
	// Size is the least share of their scales by which the rows must be missed. A row's scale is the magnitude of its side. If that
	// is zero, it is the least of one, the row's largest entry, and any side or bound in the problem.
	Size float64
	// Minimal says that no row can be left out.
	Minimal bool
}

// mostReduced is the most rows that are each tried.
const mostReduced = 1000

// crossing returns the pair of bounds that cross by the largest share, or nil.
func crossing(p *lp.Problem) (worst *Conflict) {
	look := func(lower, upper []float64, conflict func(at int) Conflict) {
		for at := range min(len(lower), len(upper)) {
			size := (lower[at] - upper[at]) / (math.Abs(lower[at]) + math.Abs(upper[at]))
			if size > 0 && (worst == nil || size > worst.Size) {
				worst = new(conflict(at))
				worst.Size, worst.Minimal = size, true
			}
		}
	}
	look(p.Lower, p.Upper, func(j int) Conflict { return Conflict{Variables: []int{j}} })
	look(p.RowLower, p.RowUpper, func(i int) Conflict { return Conflict{Rows: []int{i}} })
	return worst
}

// finder narrows a system down. It always has a checked certificate for what is left.
type finder struct {
	*system
	y       []float64
	threads int
}

// find returns a conflict in a system that a certificate refutes. If ctx ends, it is the smallest so far.
func find(ctx context.Context, s *system, y []float64, threads int) Conflict {
	f := finder{s, y, threads}
	f.keepSupport()
	// Scales that differ a little break the ties between equal conflicts.
	random, scales := rand.New(rand.NewPCG(1, 1)), slices.Clone(f.scales)
	for i := range scales {
		scales[i] *= 1 + random.Float64()/100
	}
	if _, duals := f.minimax(ctx, threads, scales, f.size(f.y)); duals != nil {
		f.try(ctx, f.support(duals, debris))
	}
	minimal := len(f.rows) <= mostReduced && f.reduce(ctx)
	c := Conflict{Rows: f.rows, Size: f.size(f.y), Minimal: minimal}
	if _, duals := f.minimax(ctx, threads, f.scales, c.Size); duals != nil && f.suffices(ctx, duals) {
		f.y, c.Size = duals, max(c.Size, f.size(duals))
	}
	for j, pull := range f.pulls(f.y) {
		if pull != 0 {
			c.Variables = append(c.Variables, f.variables[j])
		}
	}
	return c
}

func (f *finder) keepSupport() {
	f.system, f.y = f.support(f.y, 0), slices.DeleteFunc(slices.Clone(f.y), func(v float64) bool { return v == 0 })
}

// try goes on with a part of the rows if those conflict too.
func (f *finder) try(ctx context.Context, part *system) bool {
	if len(part.rows) == len(f.rows) || len(part.rows) == 0 {
		return false
	}
	y := part.refute(ctx, f.threads)
	if y != nil {
		f.system, f.y = part, y
		f.keepSupport()
	}
	return y != nil
}

// suffices reports that the rows still conflict with only the bounds that some duals use.
func (f *finder) suffices(ctx context.Context, duals []float64) bool {
	loose := *f.system
	loose.Lower, loose.Upper = slices.Clone(f.Lower), slices.Clone(f.Upper)
	for j, pull := range f.pulls(duals) {
		if pull == 0 {
			loose.Lower[j], loose.Upper[j] = -inf, inf
		}
	}
	return loose.refute(ctx, f.threads) != nil
}

// reduce leaves out what rows it can, more at a time while that works. It reports whether it has tried them all.
func (f *finder) reduce(ctx context.Context) bool {
	needed := map[int]bool{}
	// A witness can cost as much as dozens of trials. So after one that marks few rows, the next waits for four times the trials.
	nextWitness := 0
	for trials, count, fresh := 0, 1, true; ctx.Err() == nil; trials++ {
		if fresh && trials >= nextWitness {
			if fresh = false; f.witness(ctx, needed) < fewRows {
				nextWitness = 4 * (trials + fewRows)
			}
		}
		left := count
		part := f.only(func(i int) bool {
			if needed[f.rows[i]] || left == 0 {
				return true
			}
			left--
			return false
		})
		switch {
		case left == count:
			return true
		case f.try(ctx, part):
			count *= 2
		case count > 1:
			count, fresh = 1, true
		default:
			needed[f.rows[slices.IndexFunc(f.rows, func(row int) bool { return !needed[row] })]] = true
		}
	}
	return false
}
