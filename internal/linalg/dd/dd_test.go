package dd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func exactly(v Float) *big.Rat {
	return new(big.Rat).Add(new(big.Rat).SetFloat64(v.Hi), new(big.Rat).SetFloat64(v.Lo))
}

func TestOperationsKeepThirtyDigits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		a, b := Product(rng.NormFloat64(), 1e9*rng.Float64()), Product(rng.NormFloat64(), rng.Float64())
		near := func(want *big.Rat, got Float, scale float64) {
			off, _ := want.Sub(want, exactly(got)).Float64()
			require.LessOrEqual(t, math.Abs(off), 1e-30*scale)
		}
		near(new(big.Rat).Add(exactly(a), exactly(b)), a.Add(b), a.Abs()+b.Abs())
		near(new(big.Rat).Mul(exactly(a), exactly(b)), a.Mul(b), a.Abs()*b.Abs())
		near(new(big.Rat).Quo(exactly(a), exactly(b)), a.Div(b), a.Abs()/b.Abs())
	}
}

func TestASystemThatFloat64TakesForSingularIsSolved(t *testing.T) {
	s := NewSymmetric(2)
	s.AddOuter(1, Vector{Index: []int32{0, 1}, Value: Widen([]float64{1, 1})})
	s.AddDiagonal(1, 0x1p-70)
	require.NoError(t, s.Factor(t.Context()))
	b := []Float{From(2), Sum(2, 3*0x1p-70)}
	s.Solve(b)
	require.InDeltaSlice(t, []float64{-1, 3}, Round(b), 1e-9)
}
