package nmf

import (
	"fmt"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

// loadKnown reads spectra as the rows, whichever way the file has them. They may have the bands that
// were left out of the scene. It returns nil if there are none.
func (u *unmixing) loadKnown(scene *datasets.Dataset) (known *datasets.Dataset, err error) {
	if u.knownPath == "" {
		return nil, nil
	}
	bands := len(scene.Features)
	for _, orientation := range []datasets.Orientation{datasets.SamplesInRows, datasets.SamplesInColumns} {
		if known, err = datasets.Load(u.Context(), u.knownPath, datasets.Options{Labels: datasets.Unlabelled, Orientation: orientation, Array: u.knownArray()}); err != nil || len(known.Features) == bands {
			return known, err
		}
		if len(known.Features) == bands+scene.Input.DroppedColumns() {
			kept := make([]int32, bands)
			for band := range kept {
				kept[band] = int32(scene.Input.FileColumn(band))
			}
			byBand, err := operator.Rows(known.X.Transpose(), kept)
			if err != nil {
				return nil, err
			}
			return &datasets.Dataset{X: byBand.Transpose(), RowNames: known.RowNames}, nil
		}
	}
	return nil, fmt.Errorf("%s has %d × %d values, and the scene has %d bands; give a spectrum a row, with the same bands", u.knownPath, len(known.Features), known.Input.Rows, bands)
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
