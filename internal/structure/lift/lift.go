package lift

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/form"
)

// Lifted is a form with the way back to the one that it came from.
type Lifted struct {
	*form.Form
	// back has a function for each restatement, in the order in which they were made.
	back []func(team *parallel.Team, p form.Point) form.Point
}

// Restore turns a complete point into one of the original form. It may use up its argument.
func (l *Lifted) Restore(team *parallel.Team, p form.Point) form.Point {
	for _, back := range slices.Backward(l.back) {
		p = back(team, p)
	}
	return p
}

func (l *Lifted) then(next *form.Form, back func(*parallel.Team, form.Point) form.Point) *Lifted {
	return &Lifted{next, append(slices.Clip(l.back), back)}
}

// A rule sweeps over the program once, and applies itself wherever it matches.
type rule func(*program)

// Depth says which rules run.
type Depth int

const (
	// Light only folds in the scores and weights of one entry, and those that are constant.
	Light Depth = iota
	// Full runs every rule.
	Full
)

var (
	light = []rule{foldScores, fixWeights, dropScores, foldWeights}
	// spelling is the rules that leave every maximum a set of inequalities, and losses those that may then turn one into a loss.
	spelling = []rule{
		foldScores, fixWeights, dropScores, foldEpigraphs, foldScores, joinSplitWeights, foldSlacks, joinParallelScores,
		substituteDefined, unsplitMagnitudes, foldNested,
	}
	losses = []rule{foldWeights, joinOppositeWeights, substituteShared}
)

// Stage is a point at which lifting may end early, because the later rules would hide what an engine looks for.
type Stage int

const (
	// Unspelt has only the spelling gone, so every maximum is a set of inequalities. It is offered if most scores are such.
	Unspelt Stage = iota
	// Unsplit has everything done but the splitting of weights under a budget.
	Unsplit
)

// Lift applies the rules. If enough is not nil, it is offered the form of each stage, and can end the lifting there.
// Writing out a stage's form takes seconds on a large program, so none is written once ctx has ended.
func Lift(ctx context.Context, f *form.Form, depth Depth, enough func(Stage, *form.Form) bool) (*Lifted, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	given, p := &Lifted{Form: f}, newProgram(f)
	if depth == Light {
		p.apply(ctx, light)
		return p.finish(given), ctx.Err()
	}
	var l *Lifted
	if p.apply(ctx, spelling); ctx.Err() == nil && enough != nil && p.mayBeMaxima() {
		if l = p.finish(given); enough(Unspelt, l.Form) {
			return l, ctx.Err()
		}
	}
	changes := p.changes
	if p.applyAll(ctx); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if l == nil || p.changes > changes {
		l = p.finish(given)
	}
	if l = tryDual(ctx, l); ctx.Err() != nil || enough != nil && enough(Unsplit, l.Form) {
		return l, ctx.Err()
	}
	return splitBudgets(l), ctx.Err()
}

// mostRounds is well above the three or four that nested atoms take. Only a long chain of rows needs more.
const mostRounds = 20

// apply runs some rules until they are done.
func (p *program) apply(ctx context.Context, rules []rule) {
	for round := 0; round < mostRounds && p.sweep(ctx, rules); {
		round++
	}
}

// applyAll goes on from the rules of spelling.
func (p *program) applyAll(ctx context.Context) {
	for round := 0; round < mostRounds && p.sweep(ctx, losses); round++ {
		p.apply(ctx, spelling)
	}
}

// sweep runs each rule once, and reports whether another round is worth its time.
func (p *program) sweep(ctx context.Context, rules []rule) bool {
	before := p.changes
	for _, rule := range rules {
		if ctx.Err() == nil {
			rule(p)
		}
	}
	return p.changes-before > len(p.gone)/10_000
}

// mayBeMaxima reports that most scores are inequalities, that some weights look like their levels, and none like the slack of
// a plain hinge.
func (p *program) mayBeMaxima() (levels bool) {
	lead := 0
	for o, gone := range p.gone {
		switch g := p.funcs.At(o); {
		case gone:
		case o >= p.weights && g.Inequality() == 0:
			lead--
		case o >= p.weights:
			lead++
		case form.Pressure(g) != 0:
			if levels = true; p.count[o] == 1 {
				return false
			}
		}
	}
	return levels && lead >= 0
}
