package bp

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
)

const (
	side = 128
	// The picture keeps one cosine coefficient in keptOneIn, and one pixel in seenOneIn is measured.
	keptOneIn, seenOneIn = 14, 3
	zoom, gutter         = 2, 8
)

// picture is a scene that is sparse in the two-dimensional cosine transform, with some of its pixels.
type picture struct {
	coefficients []float64
	measured     bp.Measurements
	sampling     lp.Operator
}

func newPicture(seed uint64) *picture {
	plan, dense := synthesis(), make([]float64, side*side)
	for i := range dense {
		dense[i] = plan.Scale() * landscape(float64(i%side)/side, float64(i/side)/side)
	}
	plan.Inverse(dense)
	var largest shortlist.List
	largest.Reset(len(dense) / keptOneIn)
	for j, v := range dense {
		largest.Offer(j, math.Abs(v))
	}
	p := &picture{coefficients: make([]float64, len(dense))}
	for _, j := range largest.Items() {
		p.coefficients[j] = dense[j]
	}
	rows := rand.New(rand.NewPCG(seed, 0)).Perm(len(dense))[:len(dense)/seenOneIn]
	p.measured = bp.Measurements{Rows: rows, Values: make([]float64, len(rows))}
	p.sampling = transform.NewRows(len(dense), rows, func(*parallel.Team) transform.Plan { return synthesis() })
	p.sampling.Mul(p.measured.Values, p.coefficients)
	return p
}

// landscape returns the brightness of a moon over two ridges and a lake, at a point of the unit square.
func landscape(x, y float64) float64 {
	blend := func(behind, front, inside float64) float64 { return behind + (front-behind)/(1+math.Exp(-250*inside)) }
	light := blend(0.25+0.8*y, 1, 0.11-math.Hypot(x-0.72, y-0.22))
	light = blend(light, 0.35, y-0.3-0.6*math.Abs(x-0.3)-0.015*math.Sin(40*x))
	light = blend(light, 0.12, y-0.62-0.06*math.Sin(7*x+1))
	return blend(light, 0.45+0.3*math.Exp(-60*(x-0.72)*(x-0.72))*(1+math.Sin(130*y))/2, y-0.78)
}

func pixels(coefficients []float64) []float64 {
	plan, values := synthesis(), slices.Clone(coefficients)
	plan.Forward(values)
	kernel.Scale(values, plan.Scale(), values)
	return values
}

// beside draws the picture, the pixels that were measured, and the picture that was recovered.
func (p *picture) beside(recovered []float64) *image.Gray {
	seen := make([]float64, side*side)
	for i, row := range p.measured.Rows {
		seen[row] = p.measured.Values[i]
	}
	const pitch = zoom*side + gutter
	sheet := image.NewGray(image.Rect(0, 0, 3*pitch-gutter, zoom*side))
	for i := range sheet.Pix {
		sheet.Pix[i] = math.MaxUint8
	}
	for panel, values := range [][]float64{pixels(p.coefficients), seen, pixels(recovered)} {
		for y := range zoom * side {
			for x := range zoom * side {
				light := max(0, min(1, values[y/zoom*side+x/zoom]))
				sheet.SetGray(panel*pitch+x, y, color.Gray{Y: uint8(math.Round(math.MaxUint8 * light))})
			}
		}
	}
	return sheet
}

// holdsOtherPicture reports whether a file holds anything but the sheet of an earlier demo.
func holdsOtherPicture(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	return !isSheet(file)
}

// isSheet knows a sheet by its size and its first panel, which no seed or solver changes.
func isSheet(file io.ReadSeeker) bool {
	scene := newPicture(0)
	ours := scene.beside(scene.coefficients)
	if size, err := png.DecodeConfig(file); err != nil || image.Rect(0, 0, size.Width, size.Height) != ours.Rect {
		return false
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return false
	}
	decoded, _ := png.Decode(file)
	theirs, isGray := decoded.(*image.Gray)
	if !isGray {
		return false
	}
	for y := range zoom * side {
		for x := range zoom * side {
			// Other kernels may round to the next shade.
			if apart := int(theirs.GrayAt(x, y).Y) - int(ours.GrayAt(x, y).Y); apart < -1 || apart > 1 {
				return false
			}
		}
	}
	return true
}

// synthesis turns cosine coefficients into pixels.
func synthesis() transform.Plan {
	return transform.Sensing{Basis: transform.NewPlane(side, side, nil, transform.NewCosine), Measure: transform.Identity{}}
}
