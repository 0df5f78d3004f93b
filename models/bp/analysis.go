package bp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/structure/analysis"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// analyses reports a basis whose program has the signal itself for its variables.
func (b Basis) analyses() bool { return b == TotalVariation || b == ShiftedCosines }

// analysed is the measurements of a signal under such a basis.
type analysed struct {
	lp.Operator
	sensing Sensing
	// rows are those of the transform, or nil for a matrix.
	rows []int
}

// bytesPerCoefficient holds a dual and a weight, and bytesPerSample a solve's vectors of the signal's size.
const bytesPerCoefficient, bytesPerSample = 12, 260

func (s Sensing) frame() (frame analysis.Frame, err error) {
	shape := analysis.Shape{Channels: s.channels(), Height: s.height(), Width: s.Width}
	if frame = analysis.Differences(shape); s.Basis == ShiftedCosines {
		if frame = analysis.NewBlocks(shape); min(shape.Height, shape.Width) < analysis.Side {
			return nil, fmt.Errorf("the signal is %d × %d, and the shifted DCT needs a picture of at least 8 × 8; use total variation", shape.Height, shape.Width)
		}
	}
	if frame.Coefficients() == 0 {
		return nil, errors.New("a signal of one entry has no differences; use another basis")
	}
	bytes := bytesPerCoefficient*float64(frame.Coefficients()) + bytesPerSample*float64(shape.Size())
	return frame, memory.Check(bytes, "a signal of this size in this basis", "cut it into parts")
}

// angles returns the frequencies of each row of a transform that is made of waves, and otherwise nil.
func (s Sensing) angles() func(row int) (down, across float64) {
	angle := map[Transform]func(row, length int) float64{DCT: analysis.CosineAngle, Fourier: analysis.FourierAngle, FFT: analysis.FourierAngle}[s.Transform]
	if s.Complex {
		angle = func(row, length int) float64 { return 2 * analysis.CosineAngle(row, length) }
	}
	if angle == nil || s.Transform == DCT && s.Basis == ShiftedCosines {
		return nil
	}
	return func(row int) (down, across float64) {
		return angle(row/s.Width%s.height(), s.height()), angle(row%s.Width, s.Width)
	}
}

func (a analysed) program(b []float64, options Options) (*analysis.Program, error) {
	if _, err := Formulate(a.Operator, b, options).Problem(); err != nil {
		return nil, err
	}
	if options.Weights != nil || options.Debias {
		return nil, errors.New("weights and debiasing need a coefficient for each entry, which total variation and the shifted DCT do not have; leave them out")
	}
	frame, err := a.sensing.frame()
	if err != nil {
		return nil, err
	}
	p := &analysis.Program{Frame: frame, Weights: slices.Repeat([]float32{1}, frame.Coefficients()), Rows: a.rows, B: b, Angles: a.sensing.angles()}
	if p.Noise = Formulate(a.Operator, b, options).Noise; a.sensing.Transform != Identity {
		p.Transform = a.sensing.measure
	} else if a.rows != nil {
		p.Start = fillSmoothly(a.sensing.height(), a.sensing.Width, a.rows, b)
	}
	p.WriteOut = func() (*lp.Problem, error) { return a.writeOut(p, options) }
	return p, nil
}

// problem leaves the program to its own engine if that takes it.
func (a analysed) problem(p *analysis.Program, options Options) (*lp.Problem, error) {
	if a.rows == nil || options.NonNegative || p.Noise > 0 && options.NoiseNorm != formulate.MaxNorm {
		return p.WriteOut()
	}
	return p.Problem()
}

func (a analysed) writeOut(p *analysis.Program, options Options) (*lp.Problem, error) {
	const bytesPerEntry = 80
	rows, cols := a.Dims()
	if options.NoiseNorm == formulate.DantzigNorm && p.Noise > 0 {
		return nil, errors.New("the Dantzig bound is for coefficients in a basis; bound the noise in another norm")
	}
	var x *sparse.Matrix
	var err error
	if a.rows != nil && p.Transform == nil {
		x, err = selection(a.rows, cols)
	} else if err = memory.Check(bytesPerEntry*float64(rows)*float64(cols), "the measurements, written out,", "use the solver auto or lpadmm, and no bounds but that on each measurement's noise"); err == nil {
		if x, err = operator.Transposed(context.Background(), a.Operator, cols); err == nil {
			x = x.Transpose()
		}
	}
	w, errFrame := p.Frame.Matrix()
	if err = cmp.Or(err, errFrame); err != nil {
		return nil, err
	}
	penalty := formulate.OperatorL1{Lambda: 1, A: w}
	for _, c := range p.Weights {
		penalty.Weights = append(penalty.Weights, float64(c))
	}
	model := formulate.Model{Terms: []formulate.Term{penalty, formulate.NormBound{X: x, Y: p.B, Limit: p.Noise}}}
	if p.Fidelity > 0 {
		model.Terms[1] = formulate.Absolute{X: x, Y: p.B, Weights: slices.Repeat([]float64{p.Fidelity}, rows)}
	} else if p.Noise > 0 {
		model.Terms[1] = formulate.NormBound{X: x, Y: p.B, Limit: p.Noise, Norm: options.NoiseNorm}
	}
	if options.NonNegative {
		model.Terms = append(model.Terms, formulate.Bounds{Lower: make([]float64, cols)})
	}
	return model.Problem()
}

func selection(rows []int, cols int) (*sparse.Matrix, error) {
	var b operator.Builder
	for _, row := range rows {
		b.Add(row, 1)
		b.EndRow()
	}
	return b.Matrix(cols)
}

// recover solves the program, and then again for each reweighting.
func (a analysed) recover(ctx context.Context, b []float64, options Options) (*Result, error) {
	p, err := a.program(b, options)
	if err != nil {
		return nil, err
	}
	return rounds(ctx, options, func(ctx context.Context, last *Result, settings solve.Settings) (*Result, error) {
		if last != nil {
			reweigh(p, last.X)
		}
		problem, err := a.problem(p, options)
		if err != nil {
			return nil, err
		}
		return solveFor(ctx, problem, p.Frame.Shape().Size(), p.Noise, settings)
	})
}

// rounds solves once, and once more for each reweighting. Only the last is proved, and each has its share of the time.
func rounds(ctx context.Context, options Options, round func(ctx context.Context, last *Result, settings solve.Settings) (*Result, error)) (last *Result, err error) {
	if options.Reweight < 0 {
		return nil, fmt.Errorf("there are %d reweightings; give none or more", options.Reweight)
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	iterations, stopped := 0, false
	for left := options.Reweight; left >= 0 && (last == nil || last.X != nil); left-- {
		settings := options.Settings
		if deadline, limited := ctx.Deadline(); limited && left > 0 {
			settings.TimeLimit = max(1, time.Until(deadline)/time.Duration(left+1))
		}
		settings.Rough = settings.Rough || left > 0
		if last, err = round(ctx, last, settings); err != nil {
			return nil, err
		}
		iterations, stopped = iterations+last.Iterations, stopped || verdict.Stopped(last.Status)
	}
	// The weights from a solve that was cut short are not those that were asked for.
	verdict.AfterSearch(&last.Summary, stopped)
	last.Iterations = iterations
	return last, nil
}

// knee, as a share of the signal's range, is the coefficient whose weight is one half. On photographs, a third of it or twice
// it moves the result by a tenth of a decibel.
const knee = 0.04

// reweigh sets the weights from a signal, and starts the next solve there.
func reweigh(p *analysis.Program, u []float64) {
	half := knee * max(floats.Max(u)-floats.Min(u), math.SmallestNonzeroFloat32)
	p.Start = u
	p.Frame.Pass(nil, make([]float64, len(u)), u, func(_, from int, z []float64) {
		for i, v := range z {
			weight := float32(half / (half + math.Abs(v)))
			if p.Duals != nil {
				p.Duals[from+i] *= float64(weight / p.Weights[from+i])
			}
			p.Weights[from+i] = weight
		}
	})
}

// fillSmoothly guesses the unknown entries from the known ones nearby, by way of ever smaller copies of the picture.
func fillSmoothly(height, width int, known []int, values []float64) []float64 {
	u := slices.Repeat([]float64{math.NaN()}, height*width)
	if len(known) < len(u) {
		h, w := (height+1)/2, (width+1)/2
		sums, counts := make([]float64, h*w), make([]float64, h*w)
		for at, j := range known {
			sums[j/width/2*w+j%width/2] += values[at]
			counts[j/width/2*w+j%width/2]++
		}
		var cells []int
		var means []float64
		for cell, count := range counts {
			if count > 0 {
				cells, means = append(cells, cell), append(means, sums[cell]/count)
			}
		}
		small := fillSmoothly(h, w, cells, means)
		// An entry lies a quarter of the way from its own cell to the next.
		beside := func(i, cells int) int { return max(0, min(cells-1, i/2+2*(i%2)-1)) }
		for j := range u {
			i, k := j/width, j%width
			near, far := small[i/2*w:], small[beside(i, h)*w:]
			u[j] = (9*near[k/2] + 3*near[beside(k, w)] + 3*far[k/2] + far[beside(k, w)]) / 16
		}
	}
	for at, j := range known {
		u[j] = values[at]
	}
	return u
}
