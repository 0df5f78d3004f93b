package nmf

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/number"
)

// ultraviolet is in nanometres. Whole numbers below it count bands.
const ultraviolet = 100

var wavelengthUnits = []string{"", "nm", "um", "μm", "nanometers", "micrometers"}

// wavelengthIn returns the number in a name such as 450 or 450 nm, or else zero.
func wavelengthIn(name string) float64 {
	name = strings.Replace(norm.NFKC.String(name), ",", ".", 1)
	value, length := number.Scan(name)
	if !slices.Contains(wavelengthUnits, strings.ToLower(strings.TrimSpace(name[length:]))) {
		return 0
	}
	return value
}

func isMonotone(values []float64) bool {
	backwards := slices.Clone(values)
	slices.Reverse(backwards)
	return slices.IsSorted(values) || slices.IsSorted(backwards)
}

// wavelengthsOf returns the wavelengths that name the bands, or nil if they have other names or are merely counted.
func wavelengthsOf(data *datasets.Dataset) (wavelengths []float64) {
	whole := true
	for _, name := range data.FeatureNames {
		value := wavelengthIn(name)
		if value <= 0 {
			return nil
		}
		wavelengths, whole = append(wavelengths, value), whole && value == float64(int(value))
	}
	if len(wavelengths) < 2 || whole && slices.Min(wavelengths) < ultraviolet {
		return nil
	}
	return wavelengths
}

// blend gives a band of the scene from the two known bands around it.
type blend struct {
	band, below, above int
	// share is that of the band above.
	share float64
}

// blendsFor interpolates the wanted wavelengths that the known ones cover. Either may be in micrometres or in nanometres.
func blendsFor(wanted, known []float64) (best []blend) {
	sorted, places := slices.Clone(known), make([]int, len(known))
	floats.ArgsortStable(sorted, places)
	last := len(sorted) - 1
	// Rounding may put a band just outside, so an end serves for a tenth of a step more.
	low, high := sorted[0]-(sorted[1]-sorted[0])/10, sorted[last]+(sorted[last]-sorted[last-1])/10
	for _, unit := range []float64{1, 1e3, 1e-3} {
		var blends []blend
		for band, wavelength := range wanted {
			if wavelength *= unit; wavelength < low || wavelength > high {
				continue
			}
			above, _ := slices.BinarySearch(sorted, wavelength)
			above = max(1, min(above, last))
			b := blend{band: band, below: places[above-1], above: places[above]}
			if step := sorted[above] - sorted[above-1]; step > 0 {
				b.share = max(0, min(1, (wavelength-sorted[above-1])/step))
			}
			blends = append(blends, b)
		}
		if len(blends) > len(best) {
			best = blends
		}
	}
	return best
}
