package nmf

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/nmf"
)

// fewestShared is how many bands it takes to tell spectra apart by their angle.
const fewestShared = 3

// knownSpectra are those of a file, with the way to each band of the scene that they cover.
type knownSpectra struct {
	values mat.Matrix
	names  []string
	blends []blend
}

// loadKnown reads spectra as the rows, whichever way the file has them. It returns nil if there are none.
func (u *unmixing) loadKnown(scene *datasets.Dataset) (*knownSpectra, error) {
	if u.knownPath == "" {
		return nil, nil
	}
	options := datasets.Options{Labels: datasets.Unlabelled, Orientation: datasets.SamplesInRows, Array: u.knownArray()}
	asItStands, err := datasets.Load(u.Context(), u.knownPath, options)
	if err != nil {
		return nil, err
	}
	options.Orientation = datasets.SamplesInColumns
	readings := append([]*datasets.Dataset{asItStands}, u.readKnown(options)...)
	if wanted := wavelengthsOf(scene); wanted != nil {
		for _, known := range readings {
			if own := wavelengthsOf(known); own != nil {
				return u.byWavelength(known, wanted, own)
			}
		}
		if known := u.withUnmarkedWavelengths(scene, asItStands); known != nil {
			return u.byWavelength(known, wanted, wavelengthsOf(known))
		}
	}
	for _, known := range readings {
		if blends := byPlace(scene, len(known.Features)); blends != nil {
			u.doubtOrder(scene, known)
			return &knownSpectra{known.X, known.RowNames, blends}, nil
		}
	}
	return nil, fmt.Errorf("%s has %d × %d values, and the scene has %d bands; give a spectrum a row, with the same bands, or give both files wavelengths",
		u.knownPath, asItStands.Input.Rows, len(asItStands.Features), len(scene.Features))
}

// readKnown returns the file as some options read it, or nothing if it cannot be read so.
func (u *unmixing) readKnown(options datasets.Options) []*datasets.Dataset {
	known, err := datasets.Load(u.Context(), u.knownPath, options)
	if err != nil {
		return nil
	}
	return []*datasets.Dataset{known}
}

// withUnmarkedWavelengths reads a table whose first row or column runs through the scene's wavelengths, though no heading
// says so. It returns nil for any other.
func (u *unmixing) withUnmarkedWavelengths(scene, asItStands *datasets.Dataset) *datasets.Dataset {
	if asItStands.Format != datasets.Table {
		return nil
	}
	for _, known := range slices.Concat(
		u.readKnown(datasets.Options{Labels: datasets.Unlabelled, Orientation: datasets.SamplesInRows, Header: datasets.WithHeader}),
		u.readKnown(datasets.Options{Labels: datasets.Unlabelled, Orientation: datasets.SamplesInColumns, RowNames: "1"}),
	) {
		own := wavelengthsOf(known)
		if own == nil || !isMonotone(own) || 2*len(blendsFor(wavelengthsOf(scene), own)) < len(scene.Features) {
			continue
		}
		// A rising reflectance looks like micrometres, so those count only where the bands do not fit in order.
		if slices.Min(own) >= ultraviolet || byPlace(scene, len(own)) == nil {
			u.Note(fmt.Sprintf("%s: the numbers from %g to %g that it begins with were taken for wavelengths", u.knownPath, own[0], own[len(own)-1]))
			return known
		}
	}
	return nil
}

// doubtOrder warns where bands are paired in order although their names speak against it.
func (u *unmixing) doubtOrder(scene, known *datasets.Dataset) {
	others := slices.DeleteFunc(slices.Clone(known.FeatureNames), func(name string) bool { return wavelengthIn(name) > 0 })
	if own := wavelengthsOf(known); own != nil && own[0] > own[len(own)-1] {
		u.Warn("the wavelengths of " + u.knownPath + " descend, and the scene has none, so bands were paired in order; check that the scene's descend too")
	} else if wavelengthsOf(scene) != nil && len(others) > 0 && 2*len(others) < len(known.FeatureNames) && others[0] != "0" {
		u.Warn(fmt.Sprintf("%s: %q is no wavelength, so bands were paired in order; correct it to pair them by wavelength", u.knownPath, others[0]))
	}
}

func (u *unmixing) byWavelength(known *datasets.Dataset, wanted, own []float64) (*knownSpectra, error) {
	blends := blendsFor(wanted, own)
	cover := fmt.Sprintf("%s has wavelengths from %g to %g, which cover %d of the scene's %d bands, from %g to %g",
		u.knownPath, slices.Min(own), slices.Max(own), len(blends), len(wanted), slices.Min(wanted), slices.Max(wanted))
	switch {
	case len(blends) < min(fewestShared, len(wanted)):
		return nil, fmt.Errorf("%s; give spectra of that range, in nanometres or micrometres", cover)
	case 2*len(blends) < len(wanted):
		u.Warn(cover + "; the names and angles rest on those alone")
	case len(blends) < len(wanted):
		u.Note(cover + "; the angles are measured on those")
	}
	return &knownSpectra{known.X, known.RowNames, blends}, nil
}

// byPlace pairs bands in order, or returns nil if their number does not fit. It may include those left out of the scene.
func byPlace(scene *datasets.Dataset, count int) (blends []blend) {
	bands := len(scene.Features)
	if count != bands && count != bands+scene.Input.DroppedColumns() {
		return nil
	}
	for band := range bands {
		place := band
		if count > bands {
			place = scene.Input.FileColumn(band)
		}
		blends = append(blends, blend{band: band, below: place, above: place})
	}
	return blends
}

// match pairs the materials with the spectra, on the bands that both have.
func (k *knownSpectra) match(scene *nmf.Scene) (rows []int, degrees []float64, err error) {
	count, _ := k.values.Dims()
	found, known := mat.NewDense(len(scene.Anchors), len(k.blends), nil), mat.NewDense(count, len(k.blends), nil)
	for j, b := range k.blends {
		found.SetCol(j, mat.Col(nil, b.band, scene.Spectra))
		for i := range count {
			known.Set(i, j, (1-b.share)*k.values.At(i, b.below)+b.share*k.values.At(i, b.above))
		}
	}
	return (&nmf.Scene{Anchors: scene.Anchors, Spectra: found}).Match(known)
}

// knownArray names the spectra that the usual MATLAB scenes hold beside their pixels.
func (u *unmixing) knownArray() string {
	if cli.HasExtension(u.knownPath, ".mat") {
		if _, err := datasets.Load(u.Context(), u.knownPath, datasets.Options{Labels: datasets.Unlabelled, Array: "M"}); err == nil {
			return "M"
		}
	}
	return ""
}
