package form

import (
	"github.com/sparselp/sparselp/internal/structure/analysis"
	"github.com/sparselp/sparselp/internal/structure/hottopixx"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/lp"
)

// Declared is the form that a problem was stated in, with its scores held in the way that costs least. At most one
// field is set, and none for a problem that is only a matrix.
type Declared struct {
	// Statement has its scores written out.
	Statement *Statement
	// Losses has them as one block on the rows of the data, and Samples on data that is too tall to copy.
	Losses  *maxsum.Program
	Samples *maxsum.Samples
	// Regressions has too many to list: those of an ℓ₁ regression for each column of a matrix.
	Regressions *hottopixx.Program
	// Analysis has them as a frame and a transform of a signal.
	Analysis *analysis.Program
}

// Of returns what a problem declares. Nothing else asks what types a problem is made of.
func Of(p *lp.Problem) Declared {
	statement, _ := p.Certifier.(*Statement)
	return Declared{statement, maxsum.Recognise(p), maxsum.Staged(p), hottopixx.Recognise(p), analysis.Recognise(p)}
}
