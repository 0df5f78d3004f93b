package cli

import (
	"bufio"
	"cmp"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/internal/files/csvout"
	"github.com/sparselp/sparselp/internal/files/npy"
)

// Shape is a flag for the height and the width of a picture.
type Shape struct{ Height, Width int }

// AddFlag adds --shape.
func (s *Shape) AddFlag(cmd *cobra.Command, usage string) {
	Func(cmd, "shape", "", "HxW", "", usage, func(text string) error {
		height, width, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "×", "x"), "x")
		var errHeight, errWidth error
		s.Height, errHeight = strconv.Atoi(height)
		s.Width, errWidth = strconv.Atoi(width)
		if errHeight != nil || errWidth != nil || min(s.Height, s.Width) < 1 || s.Height > math.MaxInt32/s.Width {
			return errors.New("it must be the height and the width, such as 480x640")
		}
		return nil
	})
}

// HasExtension reports whether a path ends so, in any letter case.
func HasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// CheckArrayNames refuses a name that promises a format which ArrayWriter does not write.
func CheckArrayNames(paths ...string) error {
	for _, path := range paths {
		for _, extension := range []string{".npz", ".mat", ".mtx", ".hdr", ".h5", ".xlsx", ".png", ".tif", ".tiff"} {
			if HasExtension(path, extension) {
				return Usage("this result is written only as NumPy's array or as CSV, and " + path + " names another kind; end it in .npy or .csv")
			}
		}
	}
	return nil
}

// ArrayWriter writes an array as NumPy's if the path ends in .npy, and otherwise as CSV, with the last side across.
func ArrayWriter(path string, values []float64, shape ...int) func(io.Writer) error {
	return func(w io.Writer) error {
		if HasExtension(path, ".npy") {
			return npy.Write(w, values, shape...)
		}
		width, out := 1, bufio.NewWriter(w)
		if len(shape) > 1 {
			width = shape[len(shape)-1]
		}
		for at, v := range values {
			// Errors stay with the writer until the end.
			_, _ = out.WriteString(csvout.Number(v))
			_ = out.WriteByte(",\n"[(at%width+1)/width])
		}
		return out.Flush()
	}
}

// Shades returns values as a grey picture, from black at one to white at another.
func Shades(values []float64, shape Shape, black, white float64) *image.Gray {
	picture := image.NewGray(image.Rect(0, 0, shape.Width, shape.Height))
	for pixel, v := range values {
		picture.Pix[pixel] = uint8(math.Round(math.MaxUint8 * max(0, min(1, (v-black)/cmp.Or(white-black, 1)))))
	}
	return picture
}

// PNGWriter writes a picture.
func PNGWriter(picture image.Image) func(io.Writer) error {
	return func(w io.Writer) error { return png.Encode(w, picture) }
}
