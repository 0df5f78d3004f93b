// Package envi reads ENVI scenes and spectral libraries: a text header, and a raw data file beside it.
package envi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// Scene is a cube of lines × samples × bands, or a library of spectra × bands. Its values are as
// stored, without gain or scale factor. A list is nil where the header has none.
type Scene struct {
	*ndarray.Array
	// HeaderPath and DataPath are the two files that were read.
	HeaderPath, DataPath string
	Wavelengths          []float64
	WavelengthUnits      string
	BandNames            []string
	// SpectrumNames names the rows of a library.
	SpectrumNames []string
	// BadBands lists the columns that the header marks as bad, from 0. They are still in the array.
	BadBands []int

	// ignored is the "data ignore value", if ignores is set.
	ignored float64
	ignores bool
}

// Load reads the scene of which path is the header or the data file.
func Load(ctx context.Context, path string, threads int) (*Scene, error) {
	scene := &Scene{HeaderPath: headerOf(path), DataPath: path}
	if scene.HeaderPath == "" {
		return nil, fmt.Errorf("%s: there is no ENVI header for this file; put it beside the data, with the extension .hdr", path)
	}
	f, err := loadFields(ctx, scene.HeaderPath)
	if err != nil {
		return nil, err
	}
	l, err := scene.describe(f)
	if err == nil && scene.HeaderPath == path {
		scene.DataPath, err = dataOf(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", scene.HeaderPath, err)
	}
	if scene.Array, err = l.load(ctx, scene.DataPath, threads); err != nil {
		return nil, err
	}
	scene.Source = scene.DataPath
	scene.ignored, scene.ignores = f.ignoreValue()
	return scene, nil
}

func loadFields(ctx context.Context, path string) (fields, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := input.OpenText(ctx, file, path, 1)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	f, err := readFields(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func (s *Scene) describe(f fields) (layout, error) {
	l, err := f.layout()
	if err != nil {
		return l, err
	}
	bands := l.shape[len(l.shape)-1]
	s.WavelengthUnits, s.BandNames = f["wavelength units"], f.names("band names", bands)
	if len(l.shape) == 2 {
		s.SpectrumNames = f.names("spectra names", l.shape[0])
	}
	if s.Wavelengths, err = f.perBand("wavelength", bands); err != nil {
		return l, err
	}
	good, err := f.perBand("bbl", bands)
	for band, flag := range good {
		if flag == 0 {
			s.BadBands = append(s.BadBands, band)
		}
	}
	return l, err
}

func (l layout) load(ctx context.Context, path string, threads int) (*ndarray.Array, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := ndarray.Cancellable(ctx, file)
	// Raw values may begin like compressed data, so a file of the right size is taken as it is.
	if info, err := file.Stat(); err != nil || float64(info.Size()) != l.fileSize() {
		stream, err := input.Open(ctx, file, path, threads)
		if err != nil {
			return nil, err
		}
		defer stream.Close()
		content = stream.Unnamed()
	}
	array, err := l.read(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return array, nil
}

func (l layout) read(r io.Reader) (*ndarray.Array, error) {
	if _, err := io.CopyN(io.Discard, r, l.offset); err != nil && !input.IsEnd(err) {
		return nil, err
	}
	array, err := ndarray.ReadDense(r, l.element, l.shape, l.order)
	if err != nil {
		return nil, err
	}
	switch n, err := input.Fill(r, make([]byte, 1)); {
	case n > 0:
		return nil, errors.New("the file is longer than its ENVI header says; check samples, lines, bands, data type and header offset there")
	case !input.IsEnd(err):
		return nil, err
	}
	return array, nil
}
