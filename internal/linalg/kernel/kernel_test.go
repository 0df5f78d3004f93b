package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const guard = 16

// buffers hands out random slices with guard values on both sides, and remembers them.
type buffers struct {
	*rand.Rand
	all [][]float64
}

func (b *buffers) get(n int) []float64 {
	whole := make([]float64, n+2*guard)
	for i := range whole {
		whole[i] = b.NormFloat64()
	}
	b.all = append(b.all, whole)
	return whole[guard : guard+n : guard+n]
}

func (b *buffers) positive(n int) []float64 {
	v := b.get(n)
	for i := range v {
		v[i] = math.Abs(v[i]) + 0.1
	}
	return v
}

func (b *buffers) indices(below int) []int32 {
	var index []int32
	for j := range int32(below) {
		if b.IntN(2) == 0 {
			index = append(index, j)
		}
	}
	return index
}

// compare runs a call with each set of kernels, on the same random input of many sizes, and
// requires every buffer, guards included, and the result to come out as with plain Go.
func compare(t *testing.T, call func(b *buffers, n int) float64) {
	t.Helper()
	defer func(before set) { active = before }(active)
	for n := range 90 {
		outcome := func(s set) []float64 {
			active = s
			b := &buffers{Rand: rand.New(rand.NewPCG(uint64(n), 7))}
			result := call(b, n)
			return append(slices.Concat(b.all...), result)
		}
		want := outcome(plain)
		for _, s := range accelerated() {
			require.InDeltaSlice(t, want, outcome(s), 1e-10, "%s at size %d", s.name, n)
		}
	}
}

func TestAssemblyMatchesPlainGo(t *testing.T) {
	for name, call := range map[string]func(b *buffers, n int) float64{
		"Dot":      func(b *buffers, n int) float64 { return Dot(b.get(n), b.get(n)) },
		"MinRatio": func(b *buffers, n int) float64 { return MinRatio(b.get(n), b.positive(n)) },
		"Axpy":     func(b *buffers, n int) float64 { Axpy(b.get(n), 1.5, b.get(n)); return 0 },
		"Scale":    func(b *buffers, n int) float64 { Scale(b.get(n), -0.3, b.get(n)); return 0 },
		"RankUpdate": func(b *buffers, n int) float64 {
			width, depth := Pad(n), n%11
			RankUpdate(b.get(Lanes*(width+3)), width+3, b.get(depth*100), b.get(depth*100), 100, depth, width, -1)
			return 0
		},
		"ForwardSolve": func(b *buffers, n int) float64 {
			ForwardSolve(b.get(Lanes*100), 100, Pad(n), (*[64]float64)(b.get(64)))
			return 0
		},
		"Combine": func(b *buffers, n int) float64 {
			index := b.indices(n % 23)
			Combine(b.get(Pad(n+1)), index, b.get(len(index)), b.get(23*Pad(n+1)))
			return 0
		},
		"ShrinkDot": func(b *buffers, n int) float64 {
			index, cells := b.indices(n), b.positive(2*n)
			for p := range index {
				index[p] *= 2
				cells[index[p]] = 2 * b.NormFloat64()
			}
			return ShrinkDot(index, b.get(len(index)), cells)
		},
		"Hadamard": func(b *buffers, n int) float64 { Hadamard(b.get(1 << (n / 6))); return 0 },
		"Reflect": func(b *buffers, n int) float64 {
			return Reflect(b.get(n), b.get(n), b.get(n), b.get(n), 0.7, -0.5, 0.2)
		},
		"Ascend": func(b *buffers, n int) float64 {
			limits := make([]float32, n)
			for i := range limits {
				limits[i] = float32(i%5+1) / 4
			}
			norm, gain, moved := Ascend(b.get(n), b.get(n), limits, 0.7, 1.5, 0.9)
			return norm + 3*gain + 7*moved
		},
		"Spread": func(b *buffers, n int) float64 {
			index := b.indices(n % 23)
			Spread(b.get(23*Pad(n+1)), index, b.get(len(index)), b.get(Pad(n+1)))
			return 0
		},
	} {
		t.Run(name, func(t *testing.T) { compare(t, call) })
	}
}

func TestKernelsGiveKnownValues(t *testing.T) {
	x := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}
	require.InDelta(t, 285, Dot(x, x), 0)
	require.InDelta(t, -2, MinRatio([]float64{1, 1, -6, 1, 1, 1, 1, 1, -9}, x), 0)
	y := slices.Clone(x)
	Axpy(y, -2, x)
	Scale(y, -1, y)
	require.Equal(t, x, y)
}

func TestAnySupportedSetCanBeForced(t *testing.T) {
	for _, s := range supported() {
		require.Equal(t, s.name, choose(s.name).name)
	}
	require.Equal(t, supported()[0].name, choose("").name)
}

func TestRowsOutsideTheTableAreCaught(t *testing.T) {
	require.Panics(t, func() { Combine(make([]float64, 8), []int32{0, 2}, []float64{1, 1}, make([]float64, 16)) })
}

func BenchmarkHadamard(b *testing.B) {
	x := Aligned(1 << 15)
	for b.Loop() {
		Hadamard(x)
	}
}
