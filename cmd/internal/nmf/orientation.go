package nmf

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/sparse"
)

const (
	// shortestAxis is the length from which an axis shows how smooth it is.
	shortestAxis = 5
	// clearly is the ratio of two roughnesses that is no accident.
	clearly = 2
	// mostSamples bounds the work of judging a large scene.
	mostSamples = 50_000
)

// doubtOrientation warns of a scene that seems to have its bands first, unless the user or the file has settled that.
func (u *unmixing) doubtOrientation(source string, data *datasets.Dataset) {
	in := &data.Input
	warned := slices.ContainsFunc(in.Warnings, func(w string) bool { return strings.Contains(w, "Options.Orientation") })
	if warned || u.Read.Orientation != datasets.AutoOrientation || in.Transposed || data.Format == datasets.ENVI || wavelengthsOf(data) != nil {
		return
	}
	rows, columns := data.X.Dims()
	switch {
	case data.Height == 0 && hasPixelsInColumns(data.X):
		u.Warn(fmt.Sprintf("%s was read as %d pixels of %d bands, but its columns look like the spectra; if they are, give --transpose", source, rows, columns))
	case rows == data.Height*data.Width && hasBandsFirst(data.X, data.Height, data.Width):
		u.Warn(fmt.Sprintf("%s was read as %d × %d pixels of %d bands, but its first axis looks like the bands; if it is, give --transpose", source, data.Height, data.Width, columns))
	}
}

// hasPixelsInColumns relies on scenes having more pixels than bands, and on spectra being smooth.
func hasPixelsInColumns(x *sparse.Matrix) bool {
	rows, columns := x.Dims()
	if rows < 3 || columns <= rows || columns < 2*shortestAxis {
		return false
	}
	down, along := roughness(x, rows, columns), roughness(x, columns, 1)
	return rows >= shortestAxis && clearly*down < along || columns >= 4*rows && down < clearly*along
}

// hasBandsFirst relies on the two axes of a picture being about equally rough, so that the bands are the odd one out.
func hasBandsFirst(x *sparse.Matrix, height, width int) bool {
	_, depth := x.Dims()
	if height < 3 || min(width, depth) < shortestAxis {
		return false
	}
	first, second, third := roughness(x, height, width*depth), roughness(x, width, depth), roughness(x, depth, 1)
	apart := func(a, b float64) float64 { return math.Abs(math.Log(a / b)) }
	return min(apart(first, second), apart(first, third)) > max(math.Log(clearly)/2, 1.5*apart(second, third))
}

// roughness returns the mean size of the second differences along an axis, whose neighbours lie a stride apart when the
// values are counted row by row.
func roughness(x *sparse.Matrix, length, stride int) float64 {
	rows, columns := x.Dims()
	value := func(at int) float64 { return max(0, x.At(at/columns, at%columns)) }
	total, sum, count := rows*columns, 0.0, 0.0
	for sample := range min(total, mostSamples) {
		at := sample
		if total > mostSamples {
			// Steps of the golden ratio fall in with no axis.
			_, share := math.Modf(float64(sample) * math.Phi)
			at = int(share * float64(total))
		}
		if place := at / stride % length; place > 0 && place < length-1 {
			sum += math.Abs(value(at-stride) - 2*value(at) + value(at+stride))
			count++
		}
	}
	return sum / count
}
