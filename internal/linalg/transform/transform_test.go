package transform

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

func cosineEntry(k, j, n int) float64 {
	return math.Cos(math.Pi * float64(k*(2*j+1)%(4*n)) / float64(2*n))
}

func fourierEntry(k, j, n int) float64 {
	sin, cos := math.Sincos(2 * math.Pi * float64((k+1)/2*j%n) / float64(n))
	if k > 0 && k%2 == 0 {
		return -sin
	}
	return cos
}

// The lengths cover every radix, large primes, partial panels, and sizes that threads share.
func TestTransformsMatchTheirDefinitions(t *testing.T) {
	team := parallel.NewTeam(3)
	defer team.Close()
	lengths := []int{194, 202, 211, 1000, 1024, 2 * 97 * 89, 3 * 5 * 7 * 11 * 13, 1 << 17, 100_000, 2 * 50_021}
	for n := 1; n <= 70; n++ {
		lengths = append(lengths, n)
	}
	for _, n := range lengths {
		checkPlan(t, NewCosine(n, team), cosineEntry, n)
		checkPlan(t, NewFourier(n, team), fourierEntry, n)
	}
}

func checkPlan(t *testing.T, plan Plan, entry func(k, j, n int) float64, n int) {
	t.Helper()
	rng, x, row := rand.New(rand.NewPCG(uint64(n), 1)), make([]float64, n), make([]float64, n)
	for j := range x {
		x[j] = rng.NormFloat64()
	}
	y := slices.Clone(x)
	plan.Forward(y)
	floats.Scale(plan.Scale(), y)
	for _, k := range append(rng.Perm(n)[:min(n, 8)], 0, n/2, n-1) {
		for j := range row {
			row[j] = entry(k, j, n)
		}
		require.InDelta(t, floats.Dot(row, x)/floats.Norm(row, 2), y[k], 1e-11, "%T of length %d, row %d", plan, n, k)
	}
	plan.Inverse(y)
	floats.Scale(plan.Scale(), y)
	require.Less(t, floats.Distance(x, y, math.Inf(1)), 1e-13, "%T of length %d, there and back", plan, n)
}

func BenchmarkCosine(b *testing.B) {
	for _, n := range []int{256, 4096, 1 << 15, 100_000, 100_003, 1_000_000, 1 << 20} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			team := parallel.NewTeam(0)
			defer team.Close()
			plan, x := NewCosine(n, team), make([]float64, n)
			for b.Loop() {
				plan.Forward(x)
			}
		})
	}
}
