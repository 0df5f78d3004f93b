package bp

import (
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/ipm"
	"github.com/sparselp/sparselp/solve/lpadmm"
)

// spectrumByDefinition is the unitary transform of a picture, one sum for each frequency.
func spectrumByDefinition(u []complex128, height, width int) []complex128 {
	values := make([]complex128, len(u))
	for k := range values {
		for j, v := range u {
			turns := float64(k/width*(j/width))/float64(height) + float64(k%width*(j%width))/float64(width)
			values[k] += v * cmplx.Rect(1/math.Sqrt(float64(len(u))), -2*math.Pi*turns)
		}
	}
	return values
}

func TestAPatchComesBackFromPartOfItsSpectrum(t *testing.T) {
	for _, s := range []Sensing{{Height: 12, Width: 10}, {Height: 9, Width: 11}, {Height: 1, Width: 64}, {Height: 10, Width: 9, Complex: true}} {
		s.Transform, s.Basis = FFT, TotalVariation
		random, u := rand.New(rand.NewPCG(1, 2)), make([]complex128, s.Height*s.Width)
		var want, imaginary []float64
		for j := range u {
			if u[j] = 1; j%s.Width > 4 && j/s.Width < 5 {
				u[j] = map[bool]complex128{false: 3, true: 3 - 2i}[s.Complex]
			}
			if want = append(want, real(u[j])); s.Complex {
				imaginary = append(imaginary, imag(u[j]))
			}
		}
		values := spectrumByDefinition(u, s.Height, s.Width)
		for k := 1; k < len(values); k++ {
			if random.Float64() < 0.55 {
				values[k] = cmplx.NaN()
			}
		}
		a, b, err := s.Spectrum(values, 0)
		require.NoError(t, err)
		result, err := Recover(t.Context(), a, b, Options{Settings: solve.Settings{Tolerance: 1e-7}})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, result.Status)
		require.InDeltaSlice(t, append(want, imaginary...), result.X, 1e-5, s)
	}
}

func TestNoRealSignalHasALopsidedSpectrum(t *testing.T) {
	_, _, err := Sensing{Basis: TotalVariation, Width: 4}.Spectrum([]complex128{1, 1i, 0, 1i}, 0)
	require.ErrorIs(t, err, ErrNotReal)
}

func TestTheAnalysisEngineBracketsTheOptimumOfIPM(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, s := range []Sensing{
		{Transform: Identity, Basis: TotalVariation, Height: 9, Width: 13}, {Transform: Identity, Basis: ShiftedCosines, Height: 8, Width: 9},
		{Transform: DCT, Basis: TotalVariation, Height: 7, Width: 8}, {Transform: Hadamard, Basis: TotalVariation, Width: 32},
		{Transform: FFT, Basis: ShiftedCosines, Height: 8, Width: 8},
	} {
		rows := random.Perm(s.height() * s.Width)[:s.height()*s.Width/2]
		b := make([]float64, len(rows))
		for i := range b {
			b[i] = random.NormFloat64()
		}
		a, err := s.Rows(rows)
		require.NoError(t, err)
		for _, noise := range []float64{0, 0.1} {
			got := map[string]*Result{}
			for solver, tolerance := range map[string]float64{"lpadmm": 1e-3, "ipm": 1e-8} {
				method := map[string]solve.Method{"lpadmm": lpadmm.Method{}, "ipm": ipm.Method{}}[solver]
				got[solver], err = Recover(t.Context(), a, b, Options{Noise: noise, Settings: solve.Settings{Method: method, Tolerance: tolerance}})
				require.NoError(t, err)
				require.Equal(t, lp.Optimal, got[solver].Status, "%v by %s", s, solver)
			}
			require.LessOrEqual(t, got["lpadmm"].Bound, got["ipm"].Objective, s)
			require.GreaterOrEqual(t, got["lpadmm"].Objective, got["ipm"].Bound, s)
			measured := make([]float64, len(b))
			a.Mul(measured, got["lpadmm"].X)
			require.LessOrEqual(t, floats.Distance(measured, b, math.Inf(1)), noise+1e-10)
		}
	}
}

func TestDenoiseTakesOutSpecksAndKeepsAnEdge(t *testing.T) {
	clean, speckled := image.NewGray(image.Rect(0, 0, 12, 10)), image.NewGray(image.Rect(0, 0, 12, 10))
	for j := range clean.Pix {
		clean.Pix[j] = uint8(50 + j%12/6*100)
	}
	copy(speckled.Pix, clean.Pix)
	speckled.Pix[26], speckled.Pix[69] = 255, 0
	got, result, err := Denoise(t.Context(), speckled, 0.55, solve.Settings{Tolerance: 1e-7})
	require.NoError(t, err)
	require.Equal(t, clean, got)
	require.InEpsilon(t, 205+150+0.55*1000, result.Objective, 1e-6)
}

func TestReweightedBlocksFillADiscBetterThanCosines(t *testing.T) {
	const side = 40
	random, picture, mask := rand.New(rand.NewPCG(5, 6)), image.NewGray(image.Rect(0, 0, side, side)), image.NewGray(image.Rect(0, 0, side, side))
	for j := range picture.Pix {
		if picture.Pix[j] = uint8(120 + 60*math.Tanh(math.Hypot(float64(j%side-18), float64(j/side-21))-11)); random.IntN(3) == 0 {
			mask.Pix[j] = 255
		}
	}
	miss := func(basis Basis, reweight int) (sum float64) {
		got, result, err := Inpaint(t.Context(), picture, mask, basis, Options{Reweight: reweight, Settings: solve.Settings{Tolerance: 1e-2}})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, result.Status)
		for j, want := range picture.Pix {
			sum += math.Pow(float64(pixelAt(got, j).R/deep)-float64(want), 2)
		}
		return sum
	}
	require.Less(t, miss(ShiftedCosines, 2), min(miss(ShiftedCosines, 0), miss(CosineBasis, 0)))
}
