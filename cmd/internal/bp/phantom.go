package bp

import (
	"fmt"
	"io"
	"math"
	"math/cmplx"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
)

const phantomSide = 256

// ellipses are those of Shepp and Logan's head, with Toft's contrasts. Their tilt is in degrees.
var ellipses = []struct{ light, halfWidth, halfHeight, x, y, tilt float64 }{
	{1, 0.69, 0.92, 0, 0, 0}, {-0.8, 0.6624, 0.874, 0, -0.0184, 0}, {-0.2, 0.11, 0.31, 0.22, 0, -18}, {-0.2, 0.16, 0.41, -0.22, 0, 18},
	{0.1, 0.21, 0.25, 0, 0.35, 0}, {0.1, 0.046, 0.046, 0, 0.1, 0}, {0.1, 0.046, 0.046, 0, -0.1, 0},
	{0.1, 0.046, 0.023, -0.08, -0.605, 0}, {0.1, 0.023, 0.023, 0, -0.606, 0}, {0.1, 0.023, 0.046, 0.06, -0.605, 0},
}

func phantom() []float64 {
	u := make([]float64, phantomSide*phantomSide)
	for _, e := range ellipses {
		sin, cos := math.Sincos(e.tilt * math.Pi / 180)
		for at := range u {
			x, y := 2*float64(at%phantomSide)/(phantomSide-1)-1-e.x, 1-2*float64(at/phantomSide)/(phantomSide-1)-e.y
			if math.Hypot((x*cos+y*sin)/e.halfWidth, (y*cos-x*sin)/e.halfHeight) <= 1 {
				u[at] += e.light
			}
		}
	}
	return u
}

// radialLines returns a centred mask, with one frequency of each line in every row or every column.
func radialLines(lines int) grid {
	const centre = phantomSide / 2
	mask := grid{cli.Shape{Height: phantomSide, Width: phantomSide}, make([]complex128, phantomSide*phantomSide)}
	for line := range lines {
		sin, cos := math.Sincos(math.Pi * float64(line) / float64(lines))
		for k := 1 - centre; k < centre; k++ {
			reach := float64(k) / max(math.Abs(sin), math.Abs(cos))
			mask.values[(centre+int(math.Round(reach*sin)))*phantomSide+centre+int(math.Round(reach*cos))] = 1
		}
	}
	return mask
}

// measure returns the spectrum of a picture where a centred mask has it, and NaN elsewhere.
func measure(u []float64, mask grid) []complex128 {
	plan, parts, spectrum := transform.NewComplexPlane(mask.Height, mask.Width, nil), make([]float64, 2*len(u)), mask.uncentred().values
	floats.ScaleTo(parts[:len(u)], plan.Scale(), u)
	plan.Forward(parts)
	for at, measured := range spectrum {
		if spectrum[at] = complex(parts[at], parts[len(u)+at]); measured == 0 {
			spectrum[at] = cmplx.NaN()
		}
	}
	return spectrum
}

type phantomSummary struct {
	cli.Summary
	RadialLines    int       `json:"lines"`
	Length         int       `json:"length"`
	Measurements   int       `json:"measurements"`
	PSNR           cli.Float `json:"psnr"`
	ZeroFilledPSNR cli.Float `json:"zero_filled_psnr"`
}

func (s phantomSummary) Lines() []cli.Line {
	problem := fmt.Sprintf("a %d × %[1]d phantom, from %d radial lines with %.1f%% of its spectrum", phantomSide, s.RadialLines, 100*float64(s.Measurements)/float64(s.Length))
	quality := fmt.Sprintf("%.1f dB, against %.1f dB with zeros for the other frequencies", s.PSNR, s.ZeroFilledPSNR)
	return append(append([]cli.Line{{Label: "problem", Text: problem}}, s.Summary.Lines()...), cli.Line{Label: "psnr", Text: quality})
}

func (d *demo) runPhantom(cmd *cobra.Command) error {
	truth, mask := phantom(), radialLines(d.lines)
	a, b, err := bp.Sensing{Basis: bp.TotalVariation, Height: phantomSide, Width: phantomSide}.Spectrum(measure(truth, mask), 0)
	if err != nil {
		return err
	}
	if d.LPPath != "" {
		return d.WriteLP("BP", func() (*lp.Problem, error) { return bp.Problem(a, b, bp.Options{}) })
	}
	result, err := bp.Recover(cmd.Context(), a, b, bp.Options{Settings: d.Start()})
	d.Stop()
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return bp.WriteSignal(w, result.X) }
	if cli.HasExtension(d.Path, ".png") {
		write = cli.PNGWriter(cli.Shades(result.X, mask.Shape, 0, 1))
	}
	if err := d.WriteFile(d.Path, write); err != nil {
		return err
	}
	zeroFilled, lines := make([]float64, len(truth)), make([]float64, len(truth))
	a.MulT(zeroFilled, b)
	for at, v := range mask.values {
		lines[at] = real(v)
	}
	d.Illustrate(func() []report.Figure {
		return []report.Figure{
			report.Picture("Mask", "The frequencies that were measured, with zero in the middle.", cli.Shades(lines, mask.Shape, 0, 1)),
			report.Picture("Zero-filled", "The inverse transform, with zeros for all others.", cli.Shades(zeroFilled, mask.Shape, 0, 1)),
			report.Picture("Recovered", "The picture of least total variation that has those measurements.", cli.Shades(result.X, mask.Shape, 0, 1)),
		}
	})
	psnr := func(u []float64) cli.Float {
		return cli.Float(20 * math.Log10(phantomSide/floats.Distance(u, truth, 2)))
	}
	return d.Conclude(phantomSummary{d.Summarise(result.Summary, result.NonZeros()), d.lines, len(truth), len(b), psnr(result.X), psnr(zeroFilled)}, result.Status)
}
