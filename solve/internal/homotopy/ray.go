package homotopy

import (
	"context"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/structure/dantzig"
)

const (
	// nullDamping is the eigenvalue, among variables of size one, below which purifying keeps a direction.
	// It is a tenth of what dantzig takes for singular.
	nullDamping = 1e-15
	// Up to smallOrder variables a ray may spread to all of them. Beyond largestRay entries its factor
	// would take over a second.
	smallOrder, largestRay = 100, 1000
)

// ruledOut returns the λ below which y proves the program infeasible, or zero. A ray that comes from
// many pivots is only nearly a null vector of S, so one that falls short of lambda is purified first.
func (p *Path) ruledOut(ctx context.Context, y dantzig.Vector, lambda float64) float64 {
	least := p.RuledOut(y)
	if least > lambda || !p.MayBeInfeasible() || len(y.Index) == 0 || len(y.Index) > largestRay {
		return least
	}
	values := make([]float64, p.S.Order())
	for e, j := range y.Index {
		values[j] = y.Value[e]
	}
	least = p.RuledOut(p.purified(ctx, values, y.Index))
	if least <= lambda && len(values) <= smallOrder {
		least = p.RuledOut(p.purified(ctx, values, sampling.Range(nil, len(values))))
	}
	return least
}

// purified projects y on the null space of some of S's columns, by two steps of inverse iteration.
func (p *Path) purified(ctx context.Context, y []float64, support []int32) dantzig.Vector {
	if p.Neighborhood {
		support = slices.DeleteFunc(slices.Clone(support), func(j int32) bool { return int(j) == p.Variable })
	}
	damped, sizes := dd.NewSymmetric(len(support)), positiveSizes(p.S)
	ray, damping := make([]dd.Float, len(support)), make([]float64, len(support))
	for a, j := range support {
		column := p.preciseColumn(int(j))
		for b, i := range support[a:] {
			if e, found := slices.BinarySearch(column.Index, i); found {
				damped.Set(a, a+b, column.Value[e])
			}
		}
		ray[a], damping[a] = dd.From(y[j]), nullDamping*sizes[j]*sizes[j]
		damped.AddDiagonal(a, damping[a])
	}
	if damped.Factor(ctx) != nil {
		return dantzig.Vector{}
	}
	for range 2 {
		for a := range ray {
			ray[a] = ray[a].Scale(damping[a])
		}
		damped.Solve(ray)
	}
	pure := make([]float64, len(y))
	for a, j := range support {
		pure[j] = ray[a].Hi
	}
	return p.vector(pure)
}
