package datasets

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/envi"
	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/table"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/sparse"
)

// fromArray takes NaN for a missing cell, except in the void rows, which must ascend.
func fromArray(array *ndarray.Array, format Format, voidRows ...int) (*content, error) {
	c := &content{Frame: &table.Frame{Name: array.Source}, format: format, array: array.Name, voidRows: voidRows}
	if array.Text != nil {
		return c, c.setTexts(array.Text)
	}
	matrix, gaps, err := array.Incomplete()
	if err != nil {
		return nil, err
	}
	c.Numbers = matrix
	for _, gap := range gaps {
		if _, void := slices.BinarySearch(voidRows, gap.Row); !void {
			c.AddText(gap.Row, gap.Column, "NaN")
		}
	}
	if len(array.Shape) == 3 {
		c.height, c.width = array.Shape[0], array.Shape[1]
	}
	return c, nil
}

// setTexts makes the content one column.
func (c *content) setTexts(texts []string) (err error) {
	start := make([]int, len(texts)+1)
	var values []float64
	for i, text := range texts {
		if value, ok := number.Parse(text); ok && value != 0 {
			values = append(values, value)
		}
		c.AddText(i, 0, text)
		start[i+1] = len(values)
	}
	c.Numbers, err = sparse.New(1, start, make([]int32, len(values)), values)
	return err
}

func (r reader) readArchive(ctx context.Context, stream *input.Stream, open func(context.Context, *input.Stream) (*ndarray.Archive, error), format Format) (*content, error) {
	archive, err := open(ctx, stream)
	if err != nil {
		return nil, err
	}
	c, err := fromArchive(archive, r.options.Array, format)
	if err != nil {
		return nil, err
	}
	height, width, byColumns := pictureIn(archive)
	rows, columns := c.Dims()
	switch {
	case c.height > 0 || rows == columns || height*width != columns:
	case byColumns && r.options.Scene && r.options.Orientation != SamplesInRows && len(c.TextColumns()) == 0:
		return c, c.becomeCube(height, width)
	case r.options.Orientation == AutoOrientation:
		c.Warn(fmt.Sprintf("the sizes beside %s say that its %d columns are the pixels and its %d rows the bands; to make each pixel a sample, give Options.Orientation",
			input.Quote(c.array), columns, rows))
	}
	return c, nil
}

func fromArchive(archive *ndarray.Archive, name string, format Format) (*content, error) {
	array, err := archive.Read(name)
	if err != nil {
		return nil, err
	}
	c, err := fromArray(array, format)
	if err == nil {
		c.archive = archive
	}
	return c, err
}

// becomeCube turns bands × pixels into a pixel a row, counted row by row.
func (c *content) becomeCube(height, width int) (err error) {
	order := make([]int32, height*width)
	for pixel := range order {
		order[pixel] = int32(pixel%width*height + pixel/width)
	}
	c.Note(fmt.Sprintf("%s was read as the bands of a picture of %d × %d pixels", input.Quote(c.array), height, width))
	c.Numbers, err = operator.Rows(c.Numbers.Transpose(), order)
	c.height, c.width, c.turned = height, width, true
	return err
}

// pictureIn returns the size of the picture that the scalars of a hyperspectral archive give, or zeros. Under some
// names, custom has the pixels run down the columns.
func pictureIn(archive *ndarray.Archive) (height, width int, byColumns bool) {
	scalar := func(name string) float64 {
		if !slices.ContainsFunc(archive.Entries, func(e ndarray.Entry) bool { return e.Name == name && e.Shape.Size() == 1 }) {
			return 0
		}
		if array, err := archive.Read(name); err == nil {
			if values, err := array.Vector(); err == nil {
				return values[0]
			}
		}
		return 0
	}
	customary := [][2]string{{"nRow", "nCol"}, {"H", "W"}, {"lines", "samples"}, {"height", "width"}}
	others := [][2]string{{"lines", "cols"}, {"Lines", "Columns"}, {"lines", "columns"}, {"rows", "cols"}, {"rows", "columns"}, {"nrows", "ncols"}, {"nl", "nc"}, {"h", "w"}}
	for at, names := range slices.Concat(customary, others) {
		if height, width := scalar(names[0]), scalar(names[1]); min(height, width) >= 1 && height*width <= math.MaxInt32 {
			// A side of one says nothing of a picture.
			if at < len(customary) || min(height, width) > 1 {
				return int(height), int(width), at < len(customary)
			}
		}
	}
	return 0, 0, false
}

func (r reader) loadScene(ctx context.Context, path string) (*content, error) {
	scene, err := envi.Load(ctx, path, r.options.Threads)
	if err != nil {
		return nil, err
	}
	bands := scene.Shape[len(scene.Shape)-1]
	var header []string
	if len(scene.Wavelengths) == bands {
		for _, wavelength := range scene.Wavelengths {
			header = append(header, table.Spell(wavelength))
		}
	} else if len(scene.BandNames) == bands {
		header = scene.BandNames
	}
	// A list that does not fit is reported when the columns get their roles.
	unused, _ := columns{bands, header}.list(r.options.Drop)
	voidPixels, voidBands := scene.NoData(unused)
	c, err := fromArray(scene.Array, ENVI, voidPixels...)
	if err != nil {
		return nil, err
	}
	if rows, _ := c.Dims(); len(scene.SpectrumNames) == rows {
		c.RowNames = scene.SpectrumNames
	}
	c.Header, c.voidColumns = header, voidBands
	if len(c.voidColumns)+len(c.voidRows) > 0 {
		c.Note(fmt.Sprintf("the header marks %d bands as bad and %d pixels as without data; they are left out", len(c.voidColumns), len(c.voidRows)))
	}
	return c, nil
}
