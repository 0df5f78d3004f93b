package bp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"os"
	"slices"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/matfile"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/npy"
	"github.com/sparselp/sparselp/internal/files/npz"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/bp"
)

// grid is a complex array of one or two dimensions. A sequence has a height of one.
type grid struct {
	cli.Shape
	values []complex128
}

func (g grid) String() string {
	if g.Height == 1 {
		return fmt.Sprint(g.Width, " entries")
	}
	return fmt.Sprint(g.Height, " × ", g.Width)
}

func gridOf(array *ndarray.Array) (g grid, err error) {
	if g.values, err = array.Complex(); err != nil {
		return g, err
	}
	switch sides := slices.DeleteFunc(slices.Clone(array.Shape), func(side int) bool { return side == 1 }); len(sides) {
	case 0, 1:
		g.Shape = cli.Shape{Height: 1, Width: len(g.values)}
	case 2:
		g.Shape = cli.Shape{Height: sides[0], Width: sides[1]}
	default:
		err = fmt.Errorf("%s: the array is %v; give one slice or one coil at a time, of one or two dimensions", array.Source, array.Shape)
	}
	return g, err
}

// uncentred undoes numpy.fft.fftshift.
func (g grid) uncentred() grid {
	values := make([]complex128, len(g.values))
	for at := range values {
		values[at] = g.values[(at/g.Width+g.Height/2)%g.Height*g.Width+(at%g.Width+g.Width/2)%g.Width]
	}
	return grid{g.Shape, values}
}

// lowEnergy adds up the squares of the frequencies next to the first entry.
func (g grid) lowEnergy() (sum float64) {
	near := func(k, n int) bool { return min(k, n-k) <= n/16 }
	for at, v := range g.values {
		if near(at/g.Width, g.Height) && near(at%g.Width, g.Width) && !cmplx.IsNaN(v) {
			sum += real(v * cmplx.Conj(v))
		}
	}
	return sum
}

// openArrays returns nil for a file that is neither NumPy's nor MATLAB's.
func (r *recovery) openArrays(path string) (archive *ndarray.Archive, err error) {
	err = r.ReadFile(path, func(file io.Reader) error {
		stream, err := input.Open(r.Context(), file, path, 0)
		if err != nil {
			return err
		}
		defer stream.Close()
		switch {
		case bytes.Equal(stream.Peek(len(npy.Magic)), []byte(npy.Magic)):
			var array *ndarray.Array
			array, err = npy.ReadArray(stream)
			archive = &ndarray.Archive{Name: path, Entries: []ndarray.Entry{{Decode: func() (*ndarray.Array, error) { return array, nil }}}}
		case npz.Recognise(stream):
			archive, err = npz.Open(r.Context(), stream)
		case matfile.Recognise(stream):
			archive, err = matfile.Open(r.Context(), stream)
		}
		return err
	})
	return archive, err
}

func gridIn(archive *ndarray.Archive, name string) (grid, error) {
	array, err := archive.Read(name)
	if err != nil {
		return grid{}, err
	}
	return gridOf(array)
}

// readMask takes a file, or else an array of the spectrum's own file, which then no longer lists it.
func (r *recovery) readMask(beside *ndarray.Archive) (grid, error) {
	if _, err := os.Stat(r.maskPath); err != nil && beside.Has(r.maskPath) {
		mask, err := gridIn(beside, r.maskPath)
		beside.Entries = slices.DeleteFunc(beside.Entries, func(e ndarray.Entry) bool { return e.Name == r.maskPath })
		return mask, err
	}
	if slices.ContainsFunc([]string{".png", ".gif", ".jpg", ".jpeg"}, func(extension string) bool { return cli.HasExtension(r.maskPath, extension) }) {
		photo, err := readPicture(&r.Fit, r.maskPath)
		if err != nil {
			return grid{}, err
		}
		size := photo.Image.Bounds().Size()
		return newMask(size.Y, size.X, func(i, j int) bool { return isWhite(photo.Image.At(j, i)) }), nil
	}
	switch archive, err := r.openArrays(r.maskPath); {
	case err != nil:
		return grid{}, err
	case archive != nil:
		return gridIn(archive, "")
	}
	table, err := datasets.Load(r.Context(), r.maskPath, r.ReadOptions(datasets.Options{Labels: datasets.Unlabelled, NoRowNames: true}))
	if err != nil {
		return grid{}, err
	}
	rows, cols := table.X.Dims()
	return newMask(rows, cols, func(i, j int) bool { return table.X.At(i, j) != 0 }), nil
}

func newMask(height, width int, measured func(i, j int) bool) grid {
	mask := grid{cli.Shape{Height: height, Width: width}, make([]complex128, height*width)}
	for at := range mask.values {
		if measured(at/width, at%width) {
			mask.values[at] = 1
		}
	}
	if width == 1 {
		mask.Shape = cli.Shape{Height: 1, Width: height}
	}
	return mask
}

// readMasked returns the spectrum in the order of its file, with NaN where it was not measured.
func (r *recovery) readMasked(source string) (spectrum grid, err error) {
	archive, err := r.openArrays(source)
	if err != nil || archive == nil {
		return spectrum, cmp.Or(err, fmt.Errorf("%s: --transform fft reads a .npy, .npz or .mat file; for a table of row, real and imag give --transform fourier", source))
	}
	var mask grid
	if r.maskPath != "" {
		if mask, err = r.readMask(archive); err != nil {
			return spectrum, err
		}
	}
	if spectrum, err = gridIn(archive, r.Read.Array); err != nil {
		return spectrum, err
	}
	if r.maskPath != "" && mask.Shape != spectrum.Shape {
		return spectrum, fmt.Errorf("the spectrum %s is %v and the mask %s is %v; give a mask of the same shape", source, spectrum, r.maskPath, mask)
	}
	for at, v := range mask.values {
		if v == 0 || cmplx.IsNaN(v) {
			spectrum.values[at] = cmplx.NaN()
		}
	}
	return spectrum, nil
}

func (r *recovery) readSpectrum(source string) (lp.Operator, []float64, error) {
	spectrum, err := r.readMasked(source)
	if err != nil {
		return nil, nil, err
	}
	if r.length > 0 && (r.length != len(spectrum.values) || r.shape.Height > 0 && spectrum.Height > 1 && r.shape != spectrum.Shape) {
		return nil, nil, fmt.Errorf("the spectrum %s is %v, which is the signal's size too; leave out --length and --shape", source, spectrum)
	}
	switch {
	case r.shape.Height > 0:
		spectrum.Shape = r.shape
	case spectrum.Height > 1:
		r.shape = spectrum.Shape
	case cli.HasExtension(r.signalPath, ".png"):
		return nil, nil, cli.Usage(source + " has one dimension, and a picture needs two; give --signal a .npy or .csv file")
	}
	r.doubtSpectrum(source, spectrum)
	if r.centered {
		spectrum = spectrum.uncentred()
	}
	r.sensing.Height, r.sensing.Width = spectrum.Height, spectrum.Width
	a, b, err := r.sensing.Spectrum(spectrum.values, r.options.Noise+r.options.Sigma)
	if errors.Is(err, bp.ErrNotReal) {
		err = fmt.Errorf("%w; give --complex for a complex signal, --sigma for noise, or --mask if zeros stand for what was not measured, and check --centered", err)
	}
	return a, b, cli.In(source, err)
}

// doubtSpectrum warns of the two slips that leave a valid spectrum of another signal.
func (r *recovery) doubtSpectrum(source string, spectrum grid) {
	const farMore = 100
	corner, middle := spectrum.lowEnergy(), spectrum.uncentred().lowEnergy()
	switch smooth := r.sensing.Basis != bp.NoBasis; {
	case smooth && !r.centered && middle > farMore*corner:
		r.Warn(source + " has its energy in the middle, as after fftshift; if so, give --centered")
	case smooth && r.centered && corner > farMore*middle:
		r.Warn(source + " has its energy at its ends, as before fftshift; if so, leave out --centered")
	}
	zeros := 0.0
	for _, v := range spectrum.values {
		if v == 0 {
			zeros++
		}
	}
	if share := zeros / float64(len(spectrum.values)); share > 0.1 && r.maskPath == "" && !slices.ContainsFunc(spectrum.values, cmplx.IsNaN) {
		r.Warn(fmt.Sprintf("%.0f%% of %s is exactly zero, and counts as measured; if it was not, give --mask, or put NaN there", math.Round(100*share), source))
	}
}

func (r *recovery) checkSpectrumFlags() error {
	switch {
	case r.sensing.Transform != bp.FFT && (r.maskPath != "" || r.centered || r.sensing.Complex):
		return cli.Usage("--mask, --centered and --complex describe a spectrum; give --transform fft")
	case r.sensing.Complex && r.options.NonNegative:
		return cli.Usage("a complex signal has no sign; leave out --complex or --nonnegative")
	case r.sensing.Complex && r.signalPath != "" && !cli.HasExtension(r.signalPath, ".npy") && !cli.HasExtension(r.signalPath, ".png"):
		return cli.Usage("a complex signal is written as .npy, or its magnitude as .png; end --signal in one of those")
	}
	return nil
}
