package envi

import (
	"math"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/number"
)

func (f fields) ignoreValue() (value float64, given bool) {
	text := f["data ignore value"]
	if strings.EqualFold(strings.TrimLeft(text, "+-"), "nan") {
		return math.NaN(), true
	}
	return number.Parse(text)
}

// NoData lists the pixels and the bands to leave out, from 0, so that the header's "data ignore value" is never taken for
// a measurement. The bands are the bad ones, and those that hold the value in most pixels that have any data. The pixels are
// those that hold it in any other band that is not unused. Zero can also be measured, so it must fill a pixel.
func (s *Scene) NoData(unused []int) (pixels, bands []int) {
	bands = slices.Clone(s.BadBands)
	matrix, _, err := s.Incomplete()
	if !s.ignores || err != nil {
		return nil, bands
	}
	rows, width := matrix.Dims()
	used := slices.Repeat([]bool{true}, width)
	for _, band := range slices.Concat(bands, unused) {
		used[band] = false
	}
	if s.ignored == 0 {
		for pixel := range rows {
			if index, _ := matrix.Row(pixel); !slices.ContainsFunc(index, func(band int32) bool { return used[band] }) {
				pixels = append(pixels, pixel)
			}
		}
		return pixels, bands
	}
	inPixel, inBand, usedBands := make([]int, rows), make([]int, width), 0
	s.eachIgnored(used, func(pixel, band int) { inPixel[pixel]++; inBand[band]++ })
	for _, isUsed := range used {
		if isUsed {
			usedBands++
		}
	}
	empty := len(slices.DeleteFunc(inPixel, func(count int) bool { return count < usedBands }))
	for band, count := range inBand {
		if 2*(count-empty) > rows-empty {
			bands, used[band] = append(bands, band), false
		}
	}
	s.eachIgnored(used, func(pixel, _ int) {
		if len(pixels) == 0 || pixels[len(pixels)-1] != pixel {
			pixels = append(pixels, pixel)
		}
	})
	slices.Sort(bands)
	return pixels, bands
}

// eachIgnored visits the cells of the used bands that hold an ignore value other than zero, by ascending pixel.
func (s *Scene) eachIgnored(used []bool, visit func(pixel, band int)) {
	matrix, gaps, _ := s.Incomplete() // A scene holds no text.
	if math.IsNaN(s.ignored) {
		for _, gap := range gaps {
			if used[gap.Column] {
				visit(gap.Row, gap.Column)
			}
		}
		return
	}
	rows, _ := matrix.Dims()
	for pixel := range rows {
		index, values := matrix.Row(pixel)
		for p, band := range index {
			if used[band] && s.isIgnored(values[p]) {
				visit(pixel, int(band))
			}
		}
	}
}

// isIgnored allows for a header that prints a single-precision value in decimals, and the largest one in only six.
func (s *Scene) isIgnored(value float64) bool {
	const huge, sixDigits = 1e30, 1e-5
	return value == s.ignored || value == float64(float32(s.ignored)) || math.Abs(value) > huge && math.Abs(value/s.ignored-1) < sixDigits
}
