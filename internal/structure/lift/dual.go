package lift

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/form"
)

// tryDual returns the lifted dual if that is the simpler model. The engines treat both alike, but epigraphs, sums of
// losses and samples are looked for on one side only.
func tryDual(ctx context.Context, l *Lifted) *Lifted {
	own, dual, ties := burden(l.Form)
	if 2*dual >= own && 8*ties < l.Funcs.Len() || ctx.Err() != nil {
		return l
	}
	turned := l.then(l.Dual(), func(_ *parallel.Team, p form.Point) form.Point { return l.FromDual(p) })
	p := newProgram(turned.Form)
	p.apply(ctx, spelling)
	if p.applyAll(ctx); ctx.Err() != nil {
		return l
	}
	turned = p.finish(turned)
	if left, _, _ := burden(turned.Form); 2*left < own {
		return turned
	}
	return l
}

// burden counts the arguments with a bound, in a form and in its dual. Ties is twice the short equations, which are the
// epigraphs of the dual.
func burden(f *form.Form) (own, dual, ties int) {
	for o := range f.Funcs.Len() {
		g := f.Funcs.At(o)
		if !g.Finite() {
			own++
		}
		if lower, upper := g.Domain(); math.IsInf(upper-lower, 0) {
			dual++
		}
		if i := o - f.Weights(); i >= 0 && !g.Finite() && g.Knots() == 1 {
			if index, _ := f.A.Row(i); len(index) == 2 {
				ties += 2
			}
		}
	}
	return own, dual, ties
}
