package bp

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/internal/files/npy"
	"github.com/sparselp/sparselp/models/bp"
)

func signalFigure(x []float64) func() []report.Figure {
	return func() []report.Figure {
		entries := report.Series{Dots: true}
		for j, v := range x {
			if v != 0 {
				entries.X, entries.Y = append(entries.X, float64(j)), append(entries.Y, v)
			}
		}
		zero := report.Series{X: []float64{0, float64(len(x) - 1)}, Y: []float64{0, 0}, Guide: true}
		return []report.Figure{report.Curves("Recovered signal", "A dot for each entry of x that is not zero.", report.Axis{Label: "index"}, report.Axis{}, entries, zero)}
	}
}

// showSignal writes and draws the signal of some coefficients.
func (r *recovery) showSignal(x []float64) error {
	signal, err := r.sensing.Signal(x)
	if err != nil {
		return err
	}
	shape := []int{r.sensing.Width}
	if r.shape.Height > 0 {
		shape = []int{r.shape.Height, r.shape.Width}
	}
	write := cli.ArrayWriter(r.signalPath, signal, shape...)
	if re, im := signal[:len(signal)/2], signal[len(signal)/2:]; r.sensing.Complex {
		write, signal = func(w io.Writer) error { return npy.WriteComplex(w, re, im, shape...) }, make([]float64, len(re))
		for j := range signal {
			signal[j] = math.Hypot(re[j], im[j])
		}
	}
	if r.shape.Height == 0 {
		if r.sensing.Basis != bp.NoBasis {
			r.Illustrate(func() []report.Figure {
				return []report.Figure{report.Curves("Signal", "The whole signal, as --signal writes it.", report.Axis{Label: "entry"}, report.Axis{}, report.Series{Y: signal})}
			})
		}
		return r.WriteFile(r.signalPath, write)
	}
	black, white := greyRange(signal)
	picture := cli.Shades(signal, r.shape, black, white)
	r.Illustrate(func() []report.Figure {
		return []report.Figure{report.Picture("Picture", fmt.Sprintf("From black at %.4g to white at %.4g.", black, white), picture)}
	})
	if cli.HasExtension(r.signalPath, ".png") {
		write = cli.PNGWriter(picture)
	}
	return r.WriteFile(r.signalPath, write)
}

// greyRange is 0 to 1 or 0 to 255 for a signal that mostly fills such a range, and otherwise the signal's own.
func greyRange(signal []float64) (black, white float64) {
	sorted := slices.Sorted(slices.Values(signal))
	low, high := sorted[len(sorted)/50], sorted[len(sorted)-1-len(sorted)/50]
	for _, full := range []float64{1, math.MaxUint8} {
		if low > -0.1*full && high < 1.1*full && sorted[len(sorted)-1] > 0.1*full && sorted[len(sorted)-1] < 2*full {
			return 0, full
		}
	}
	return sorted[0], sorted[len(sorted)-1]
}
