package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// Shape is that of some pictures, one after another, each row by row.
type Shape struct{ Channels, Height, Width int }

// Size returns the number of entries.
func (s Shape) Size() int { return s.Channels * s.Height * s.Width }

// Visit gets some coefficients from a place on, and may change them. Calls with one job never overlap, and come in order.
type Visit func(job, from int, coefficients []float64)

// Jobs is how many a pass has.
const Jobs = 8

// Frame is W. It maps constant pictures, and nothing else, to zero. It serves one goroutine.
type Frame interface {
	Shape() Shape
	Coefficients() int
	// Pass shows W·u to visit, and sets back to Wᵀ times what that leaves.
	Pass(team *parallel.Team, back, u []float64, visit Visit)
	// Gain returns what WᵀW multiplies a wave by, with the edges joined. Without them it is no more.
	Gain(down, across float64) float64
	// Waves returns a transform that makes WᵀW diagonal, and the frequency of its row along an axis of some length.
	Waves() (line func(int, *parallel.Team) transform.Plan, angle func(row, length int) float64)
	// Matrix writes W out.
	Matrix() (*sparse.Matrix, error)
}

// CosineAngle is the frequency of a row of the cosine transform.
func CosineAngle(row, length int) float64 { return math.Pi * float64(row) / float64(length) }

// FourierAngle is that of a row of the real Fourier transform.
func FourierAngle(row, length int) float64 { return 2 * CosineAngle((row+1)/2, length) }

// Differences takes those of neighbours. Each row of a picture has those to the row above, if there is one, and then those within it.
type Differences Shape

// Shape implements Frame.
func (d Differences) Shape() Shape { return Shape(d) }

// Coefficients implements Frame.
func (d Differences) Coefficients() int { return d.before(d.Channels * d.Height) }

// before counts the coefficients of so many rows.
func (d Differences) before(rows int) int {
	return rows*(2*d.Width-1) - (rows+d.Height-1)/d.Height*d.Width
}

// Gain implements Frame.
func (Differences) Gain(down, across float64) float64 {
	sinDown, sinAcross := math.Sin(down/2), math.Sin(across/2)
	return 4 * (sinDown*sinDown + sinAcross*sinAcross)
}

// Waves implements Frame.
func (Differences) Waves() (func(int, *parallel.Team) transform.Plan, func(row, length int) float64) {
	return transform.NewCosine, CosineAngle
}

// Pass implements Frame. A job's first row also adds to the last of the job before, which is done at the end.
func (d Differences) Pass(team *parallel.Team, back, u []float64, visit Visit) {
	w, rows := d.Width, d.Channels*d.Height
	var owed [Jobs][]float64
	team.Run(Jobs, func(job, _ int) {
		line := make([]float64, w)
		for i := job * rows / Jobs; i < (job+1)*rows/Jobs; i++ {
			row, sum, from := u[i*w:][:w], back[i*w:][:w], d.before(i)
			if clear(sum); i%d.Height > 0 {
				floats.SubTo(sum, row, u[(i-1)*w:][:w])
				visit(job, from, sum)
				if from += w; i == job*rows/Jobs {
					owed[job] = slices.Clone(sum)
				} else {
					kernel.Axpy(back[(i-1)*w:][:w], -1, sum)
				}
			}
			visit(job, from, floats.SubTo(line[1:], row[1:], row[:w-1]))
			kernel.Axpy(sum[1:], 1, line[1:])
			kernel.Axpy(sum[:w-1], -1, line[1:])
		}
	})
	for job, sum := range owed {
		if sum != nil {
			kernel.Axpy(back[(job*rows/Jobs-1)*w:][:w], -1, sum)
		}
	}
}

// Matrix implements Frame.
func (d Differences) Matrix() (*sparse.Matrix, error) {
	var b operator.Builder
	add := func(from, to, step int) {
		for j := from; j < to; j++ {
			b.Add(j-step, -1)
			b.Add(j, 1)
			b.EndRow()
		}
	}
	for i := range d.Channels * d.Height {
		if i%d.Height > 0 {
			add(i*d.Width, (i+1)*d.Width, d.Width)
		}
		add(i*d.Width+1, (i+1)*d.Width, 1)
	}
	return b.Matrix(Shape(d).Size())
}
