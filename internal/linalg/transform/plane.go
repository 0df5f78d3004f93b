package transform

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// grid runs something along each row and each column of a picture that is stored row by row.
type grid struct {
	width int
	team  *parallel.Team
	// strips has some columns for each thread, one after another.
	strips [][]float64
}

// stripColumns fill two cache lines of each row.
const stripColumns = 16

func newGrid(height, width int, team *parallel.Team) grid {
	g := grid{width: width, team: team}
	for range team.Size() {
		g.strips = append(g.strips, kernel.Aligned(stripColumns*(height+kernel.Lanes)))
	}
	return g
}

// eachRow and eachColumn cover the top left corner of the given size.
func (g grid) eachRow(x []float64, height, width int, apply func(thread int, line []float64)) {
	g.team.Split(height, g.team.Size(), func(thread, from, to int) {
		for i := from; i < to; i++ {
			apply(thread, x[i*g.width:][:width])
		}
	})
}

func (g grid) eachColumn(x []float64, height, width int, apply func(thread int, line []float64)) {
	// The padding keeps the columns of a strip from competing for the same places in the cache.
	pitch := height + kernel.Lanes
	g.team.Split((width+stripColumns-1)/stripColumns, g.team.Size(), func(thread, from, to int) {
		strip := g.strips[thread]
		for first := from * stripColumns; first < min(width, to*stripColumns); first += stripColumns {
			count := min(stripColumns, width-first)
			for i := range height {
				for c, v := range x[i*g.width+first:][:count] {
					strip[c*pitch+i] = v
				}
			}
			for c := range count {
				apply(thread, strip[c*pitch:][:height])
			}
			for i := range height {
				row := x[i*g.width+first:][:count]
				for c := range row {
					row[c] = strip[c*pitch+i]
				}
			}
		}
	})
}

// plane is one transform along the rows and along the columns.
type plane struct {
	grid
	height int
	// across and down have a plan for each thread.
	across, down []Plan
}

// NewPlane returns the two-dimensional form of a transform. With a height of one it is the transform itself.
func NewPlane(height, width int, team *parallel.Team, line func(length int, team *parallel.Team) Plan) Plan {
	if height == 1 || width == 1 {
		return line(height*width, team)
	}
	p := &plane{grid: newGrid(height, width, team), height: height}
	for range team.Size() {
		p.across, p.down = append(p.across, line(width, nil)), append(p.down, line(height, nil))
	}
	return p
}

func (p *plane) Forward(x []float64) {
	p.eachRow(x, p.height, p.width, func(thread int, line []float64) { p.across[thread].Forward(line) })
	p.eachColumn(x, p.height, p.width, func(thread int, line []float64) { p.down[thread].Forward(line) })
}

func (p *plane) Inverse(x []float64) {
	p.eachColumn(x, p.height, p.width, func(thread int, line []float64) { p.down[thread].Inverse(line) })
	p.eachRow(x, p.height, p.width, func(thread int, line []float64) { p.across[thread].Inverse(line) })
}

func (p *plane) Scale() float64 { return p.across[0].Scale() * p.down[0].Scale() }

// planeWaves is the real form of the two-dimensional Fourier transform.
type planeWaves struct {
	Plan
	height, width int
}

// NewPlaneWaves returns the plane of Fourier transforms, with each four products of a cosine or a sine down and across
// turned into plane waves. For the frequencies k and l, rows 2k − 1 and 2k of column 2l − 1 then have √2 times the real and
// the imaginary part of the frequency (k, l), and those of column 2l have that of (k, −l).
func NewPlaneWaves(height, width int, team *parallel.Team) Plan {
	return planeWaves{NewPlane(height, width, team, NewFourier), height, width}
}

func (p planeWaves) Forward(x []float64) {
	p.Plan.Forward(x)
	p.eachFour(x, func(cc, cs, sc, ss float64) (_, _, _, _ float64) { return cc - ss, cc + ss, sc + cs, sc - cs })
}

func (p planeWaves) Inverse(x []float64) {
	p.eachFour(x, func(re, mirrorRe, im, mirrorIm float64) (_, _, _, _ float64) {
		return re + mirrorRe, im - mirrorIm, im + mirrorIm, mirrorRe - re
	})
	p.Plan.Inverse(x)
}

func (p planeWaves) eachFour(x []float64, mix func(a, b, c, d float64) (_, _, _, _ float64)) {
	for i := 1; i+1 < p.height; i += 2 {
		upper, lower := x[i*p.width:], x[(i+1)*p.width:]
		for j := 1; j+1 < p.width; j += 2 {
			a, b, c, d := mix(upper[j], upper[j+1], lower[j], lower[j+1])
			upper[j], upper[j+1], lower[j], lower[j+1] = a/math.Sqrt2, b/math.Sqrt2, c/math.Sqrt2, d/math.Sqrt2
		}
	}
}
