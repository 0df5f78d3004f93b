// Package seal lets a certifier notice that its problem has been changed since they were made together.
package seal

import (
	"math"
	"math/bits"
	"reflect"

	"github.com/sparselp/sparselp/lp"
)

// Sealed is a certifier or a recourse that knows its own problem.
type Sealed interface {
	// Describes reports whether the problem is still the one that it was made for.
	Describes(p *lp.Problem) bool
}

// Seal is a digest of a problem. Embedding it makes a type Sealed.
type Seal struct {
	a      lp.Operator
	digest uint64
}

// Of returns the seal of a problem as it is now.
func Of(p *lp.Problem) Seal { return Seal{p.A, digest(p)} }

// Describes implements Sealed.
func (s Seal) Describes(p *lp.Problem) bool {
	// An operator that holds slices by value cannot be compared, so only its type is.
	same := reflect.TypeOf(s.a) == reflect.TypeOf(p.A) && (!reflect.ValueOf(s.a).Comparable() || s.a == p.A)
	return same && s.digest == digest(p)
}

// digest mixes each number with its place on its own, so the loop waits for no earlier product.
func digest(p *lp.Problem) uint64 {
	const odd = 0x9e3779b97f4a7c15
	sum, place := uint64(0), uint64(0)
	for _, values := range [][]float64{{p.Offset}, p.Cost, p.L1, p.Lower, p.Upper, p.RowLower, p.RowUpper} {
		for _, v := range values {
			place += odd
			high, low := bits.Mul64(math.Float64bits(v)^place, odd)
			sum += high ^ low
		}
		place = place*odd + 1
	}
	return sum
}
