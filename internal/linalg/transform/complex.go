package transform

import (
	"math"

	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// complexPlane is the Fourier transform of a complex picture, whose real parts are followed by its imaginary parts.
type complexPlane struct {
	height, width int
	team          *parallel.Team
	// across and down have a transform for each thread, and lines its input and its output.
	across, down []complexFFT
	lines        [][2]split
}

// NewComplexPlane returns that transform. A height of one makes it that of a sequence.
func NewComplexPlane(height, width int, team *parallel.Team) Plan {
	p := &complexPlane{height: height, width: width, team: team}
	for range team.Size() {
		p.across, p.down = append(p.across, newComplexFFT(width, nil)), append(p.down, newComplexFFT(height, nil))
		p.lines = append(p.lines, [2]split{newSplit(max(height, width)), newSplit(max(height, width))})
	}
	return p
}

func (p *complexPlane) Scale() float64      { return 1 / math.Sqrt(float64(p.height*p.width)) }
func (p *complexPlane) Forward(x []float64) { p.transform(split{x[:len(x)/2], x[len(x)/2:]}) }
func (p *complexPlane) Inverse(x []float64) { p.transform(split{x[len(x)/2:], x[:len(x)/2]}) }

func (p *complexPlane) transform(x split) {
	p.along(x, p.across, p.height, p.width, p.width, 1)
	p.along(x, p.down, p.width, p.height, 1, p.width)
}

func (p *complexPlane) along(x split, ffts []complexFFT, lines, length, lineStep, step int) {
	if length == 1 {
		return
	}
	p.team.Split(lines, len(ffts), func(thread, from, to int) {
		in, out := p.lines[thread][0], p.lines[thread][1]
		in, out = split{in.re[:length], in.im[:length]}, split{out.re[:length], out.im[:length]}
		for line := from; line < to; line++ {
			for k := range length {
				in.set(k, x.at(line*lineStep+k*step))
			}
			ffts[thread].transform(out, in)
			for k := range length {
				x.set(line*lineStep+k*step, out.at(k))
			}
		}
	})
}

// Halves applies a transform to each half of a vector.
type Halves struct{ Plan }

// Forward implements Plan.
func (h Halves) Forward(x []float64) {
	h.Plan.Forward(x[:len(x)/2])
	h.Plan.Forward(x[len(x)/2:])
}

// Inverse implements Plan.
func (h Halves) Inverse(x []float64) {
	h.Plan.Inverse(x[:len(x)/2])
	h.Plan.Inverse(x[len(x)/2:])
}
