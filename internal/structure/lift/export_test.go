package lift

import "github.com/sparselp/sparselp/internal/structure/form"

// A Step applies one rule, and no other.
type Step func(*form.Form) *Lifted

func only(r rule) Step {
	return func(f *form.Form) *Lifted {
		p := newProgram(f)
		r(p)
		return p.finish(&Lifted{Form: f})
	}
}

var (
	FoldScores, FoldSlacks, FoldWeights = only(foldScores), only(foldSlacks), only(foldWeights)
	FixWeights, DropScores              = only(fixWeights), only(dropScores)
	FoldEpigraphs, FoldNested           = only(foldEpigraphs), only(foldNested)
	JoinParallelScores                  = only(joinParallelScores)
	JoinSplitWeights                    = only(joinSplitWeights)
	JoinOppositeWeights                 = only(joinOppositeWeights)
	SubstituteDefined, SubstituteShared = only(substituteDefined), only(substituteShared)
	UnsplitMagnitudes                   = only(unsplitMagnitudes)

	SplitBudgets Step = func(f *form.Form) *Lifted { return splitBudgets(&Lifted{Form: f}) }
	TryDual           = tryDual
)
