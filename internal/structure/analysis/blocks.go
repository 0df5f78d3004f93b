package analysis

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// Side is that of a block. A pass has a job for each frequency across.
const Side = Jobs

// cosines is the orthonormal DCT of that length by rows, and transposed is by columns.
var cosines, transposed = func() (c, t [Side][Side]float64) {
	for k := range Side {
		for j := range Side {
			c[k][j] = math.Sqrt(float64(min(k+1, 2))/Side) * math.Cos(math.Pi*float64(k*(2*j+1))/(2*Side))
			t[j][k] = c[k][j]
		}
	}
	return c, t
}()

// Blocks takes the DCT, but for its mean, of the block that begins at each entry. Blocks wrap round the edges. Coefficients
// run by the frequency across, then by row, by the frequency down, and by column.
type Blocks struct {
	shape Shape
	// filtered has, for each frequency across, the rows under its cosine, and sums the rows on their way back. Both are padded.
	filtered, sums [Side][]float64
}

// NewBlocks needs a shape of at least one block.
func NewBlocks(shape Shape) *Blocks { return &Blocks{shape: shape} }

// Shape implements Frame.
func (b *Blocks) Shape() Shape { return b.shape }

// Coefficients implements Frame.
func (b *Blocks) Coefficients() int { return (Side*Side - 1) * b.shape.Size() }

// Gain implements Frame. With the means, the frame would be tight.
func (*Blocks) Gain(down, across float64) float64 {
	mean := func(angle float64) float64 {
		if sin := math.Sin(angle / 2); math.Abs(sin) > 1e-12 {
			return math.Sin(Side*angle/2) / (Side * sin)
		}
		return 1
	}
	kept := mean(down) * mean(across)
	return Side * Side * (1 - kept*kept)
}

// Waves implements Frame.
func (*Blocks) Waves() (func(int, *parallel.Team) transform.Plan, func(row, length int) float64) {
	return transform.NewFourier, FourierAngle
}

// Pass implements Frame.
func (b *Blocks) Pass(team *parallel.Team, back, u []float64, visit Visit) {
	w, pitch, rows := b.shape.Width, kernel.Pad(b.shape.Width), b.shape.Channels*b.shape.Height
	team.Run(Side, func(across, _ int) {
		b.filtered[across], b.sums[across] = kernel.Zeros(b.filtered[across], rows*pitch), kernel.Zeros(b.sums[across], rows*pitch)
		for i := range rows {
			for shift, c := range cosines[across] {
				addShifted(b.filtered[across][i*pitch:][:w], c, u[i*w:][:w], shift)
			}
		}
		b.passDown(across, visit)
	})
	team.For(rows, Side*Side*w, func(from, to int) {
		for i := from; i < to; i++ {
			clear(back[i*w:][:w])
			for at := range Side * Side {
				addShifted(back[i*w:][:w], cosines[at/Side][at%Side], b.sums[at/Side][i*pitch:][:w], w-at%Side)
			}
		}
	})
}

// addShifted adds a multiple of a row that is turned left.
func addShifted(dst []float64, factor float64, row []float64, shift int) {
	kernel.Axpy(dst[:len(row)-shift], factor, row[shift:])
	kernel.Axpy(dst[len(row)-shift:], factor, row)
}

func (b *Blocks) passDown(across int, visit Visit) {
	w, h, pitch := b.shape.Width, b.shape.Height, kernel.Pad(b.shape.Width)
	table, line := kernel.Aligned(Side*pitch), kernel.Aligned(pitch)
	first, from := 0, (across*Side-1)*b.shape.Size()
	if across == 0 {
		first, from = 1, 0
	}
	frequencies := [Side]int32{0, 1, 2, 3, 4, 5, 6, 7}
	for i := range b.shape.Channels * h {
		var rows [Side]int32
		for shift := range rows {
			rows[shift] = int32(i/h*h + (i+shift)%h)
		}
		for down := first; down < Side; down, from = down+1, from+w {
			kernel.Combine(table[down*pitch:][:pitch], rows[:], cosines[down][:], b.filtered[across])
			visit(across, from, table[down*pitch:][:w])
		}
		for shift, row := range rows {
			kernel.Combine(line, frequencies[:], transposed[shift][:], table)
			kernel.Axpy(b.sums[across][int(row)*pitch:][:pitch], 1, line)
		}
	}
}

// Matrix implements Frame.
func (b *Blocks) Matrix() (*sparse.Matrix, error) {
	const bytesPerEntry = 80
	if err := memory.Check(bytesPerEntry*Side*Side*float64(b.Coefficients()), "the shifted DCT, written out,", "use the solver auto or lpadmm"); err != nil {
		return nil, err
	}
	w, h := b.shape.Width, b.shape.Height
	var m operator.Unsorted
	for across := range Side {
		for i := range b.shape.Channels * h {
			for down := 1 - min(across, 1); down < Side; down++ {
				for j := range w {
					for at := range Side * Side {
						m.Add((i/h*h+(i+at/Side)%h)*w+(j+at%Side)%w, cosines[down][at/Side]*cosines[across][at%Side])
					}
					m.EndRow()
				}
			}
		}
	}
	return m.Matrix(b.shape.Size())
}
