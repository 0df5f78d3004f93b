package bp

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
)

// Denoise removes impulse noise from a picture. For each channel p it minimises ‖u − p‖₁ + λ‖W·u‖₁, where W takes the differences
// of neighbours along each axis. A lone pixel goes from λ = 1/4, and a line one pixel wide from 1/2. The result and its summary are
// as for Inpaint.
func Denoise(ctx context.Context, picture image.Image, lambda float64, settings solve.Settings) (image.Image, *Result, error) {
	if !(lambda > 0) || math.IsInf(lambda+1/lambda, 0) {
		return nil, nil, fmt.Errorf("lambda is %v; it must be positive and finite, such as 0.55", lambda)
	}
	size := picture.Bounds().Size()
	pixels := make([]int, size.X*size.Y)
	for j := range pixels {
		pixels[j] = j
	}
	a, err := Sensing{Transform: Identity, Basis: TotalVariation, Height: size.Y, Width: size.X}.Rows(pixels)
	if err != nil {
		return nil, nil, err
	}
	signal, _ := a.(analysed)
	// The program is solved over λ, which leaves its weights exact.
	timesLambda := func(s lp.Summary) lp.Summary {
		s.Objective, s.Bound = lambda*s.Objective, lambda*s.Bound
		return s
	}
	if show := settings.Progress; show != nil {
		settings.Progress = func(s lp.Summary) { show(timesLambda(s)) }
	}
	return eachChannel(ctx, picture, pixels, settings, func(ctx context.Context, values []float64, settings solve.Settings) (*Result, error) {
		p, err := signal.program(values, Options{})
		if err != nil {
			return nil, err
		}
		p.Fidelity = 1 / lambda
		problem, err := p.Problem()
		if err != nil {
			return nil, err
		}
		result, err := solveFor(ctx, problem, len(values), 0, settings)
		if err == nil {
			result.Summary = timesLambda(result.Summary)
			copy(values, result.X)
		}
		return result, err
	})
}
