package nmf

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/sparse"
)

// Scene is a hyperspectral picture as mixtures of a few materials.
type Scene struct {
	// Summary is that of the linear program that picked the anchors.
	lp.Summary
	// Anchors lists the pixels around which the materials were found, from 0.
	Anchors []int
	// Spectra has a row per material and a column per band, in the data's units.
	Spectra *mat.Dense
	// Abundances has a row per pixel and a column per material. They are not negative, and each row adds up to one.
	// A pixel without data gets NaN.
	Abundances *mat.Dense
	// Shares has each material's mean abundance. It and RelativeError are over the pixels with data.
	Shares []float64
	// RelativeError is that of Abundances times Spectra, in the Frobenius norm.
	RelativeError float64
	Warnings      []string
}

const (
	// brightness is a band that every pixel gets, as a share of the mean pixel's sum. Scaling to unit norm then leaves dark
	// pixels dark, and does not magnify their noise. Of 0, 0.1, 0.3 and 1, it and 1 suit both Jasper and Samson.
	brightness = 0.3
	// pure is the share of the purest pixel's abundance from which pixels are averaged into a spectrum. An anchor is the
	// most extreme of them, so its noise points outwards.
	pure = 0.9
)

// Unmix finds options.Rank materials in data with a pixel a row. Negative values count as noise, and pixels and bands that
// are all zero or less as holding no data.
func Unmix(ctx context.Context, data *datasets.Dataset, options Options) (*Scene, error) {
	if err := linear.Check(data); err != nil {
		return nil, err
	}
	if options.Rank < 1 || options.From != Samples {
		return nil, errors.New("unmixing needs the number of materials as the rank, and pixels as the candidates")
	}
	all, err := data.Spanned(0)
	if err != nil {
		return nil, err
	}
	pixels, places, err := withData(all)
	if err != nil {
		return nil, err
	}
	if pixels, err = withDeadBandsAtZero(pixels); err != nil {
		return nil, err
	}
	lifted, err := withBrightness(pixels)
	if err != nil {
		return nil, err
	}
	picked, err := Fit(ctx, lifted, options)
	if err != nil {
		return nil, err
	}
	team := parallel.NewTeam(options.Settings.Threads)
	defer team.Close()
	_, bands := pixels.Dims()
	s := &Scene{Summary: picked.Summary, Anchors: slices.Clone(picked.Anchors()), Spectra: mat.NewDense(len(picked.Anchors()), bands, nil)}
	if len(s.Anchors) < options.Rank && !verdict.Stopped(s.Status) {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%d materials explain the scene, so there are fewer than the rank %d", len(s.Anchors), options.Rank))
	}
	for a, i := range picked.Anchors() {
		mat.Row(s.Spectra.RawRowView(a), i, pixels)
		s.Anchors[a] = int(places[i])
	}
	s.averagePurest(pixels, team)
	s.Abundances, s.RelativeError = fitSpectra(pixels, s.Spectra, true, team)
	for a := range s.Anchors {
		s.Shares = append(s.Shares, mat.Sum(s.Abundances.ColView(a))/float64(len(places)))
	}
	if n, _ := all.Dims(); len(places) < n {
		s.spread(places, n)
	}
	return s, nil
}

// spread moves the abundances to their places among n pixels.
func (s *Scene) spread(places []int32, n int) {
	r := len(s.Anchors)
	all := mat.NewDense(n, r, slices.Repeat([]float64{math.NaN()}, n*r))
	for i, place := range places {
		all.SetRow(int(place), s.Abundances.RawRowView(i))
	}
	s.Abundances = all
	s.Warnings = append(s.Warnings, fmt.Sprintf("pixels with no value above zero were taken to hold no data, and their abundances are NaN (%d)", n-len(places)))
}

func (s *Scene) averagePurest(pixels *sparse.Matrix, team *parallel.Team) {
	weights, _ := fitSpectra(pixels, s.Spectra, false, team)
	n, _ := pixels.Dims()
	for i := range n {
		floats.Scale(1/max(floats.Sum(weights.RawRowView(i)), exact), weights.RawRowView(i))
	}
	for a := range s.Anchors {
		shares, spectrum, count := mat.Col(nil, a, weights), s.Spectra.RawRowView(a), 0.0
		least := pure * slices.Max(shares)
		if least == 0 {
			// It is a multiple of another anchor, so only its brightness tells it apart.
			continue
		}
		clear(spectrum)
		for i, share := range shares {
			if index, value := pixels.Row(i); share >= least {
				kernel.SparseAxpy(spectrum, 1, index, value)
				count++
			}
		}
		for j, sum := range spectrum {
			spectrum[j] = max(0, sum/count)
		}
	}
}

// fitSpectra returns each pixel's non-negative least-squares weights, which may have to add up to one, and the relative error.
func fitSpectra(pixels *sparse.Matrix, spectra *mat.Dense, convex bool, team *parallel.Team) (weights *mat.Dense, relativeError float64) {
	n, _ := pixels.Dims()
	r, _ := spectra.Dims()
	var gram, held mat.Dense
	gram.Mul(spectra, spectra.T())
	// The sum is held at one by a band in which everything is a hundred times as bright as any spectrum.
	heavy := 0.0
	if convex {
		heavy = 1e4 * cmp.Or(mat.Max(&gram), 1)
	}
	held.Apply(func(_, _ int, v float64) float64 { return v + heavy }, &gram)
	weights = mat.NewDense(n, r, nil)
	missed := team.Sum(n, r*(10*r+pixels.NonZeros()/n), func(from, to int) (missed float64) {
		fitter, products, pulls := nonNegative(held.RawMatrix().Data, r), make([]float64, r), make([]float64, r)
		for i := from; i < to; i++ {
			index, value := pixels.Row(i)
			lead := math.Inf(-1)
			for a := range products {
				products[a] = operator.RowDot(index, value, spectra.RawRowView(a))
				lead = max(lead, products[a]-gram.At(a, a))
			}
			if copy(pulls, products); convex {
				// A common shift leaves a convex fit as it is. This one keeps the sum near one, however far off the pixel lies.
				floats.AddConst(heavy-lead, pulls)
			}
			own := weights.RawRowView(i)
			if fitter.Solve(own, pulls); convex {
				floats.Scale(1/floats.Sum(own), own)
			}
			missed += kernel.Dot(value, value)
			for a, w := range own {
				missed += w * (kernel.Dot(own, gram.RawRowView(a)) - 2*products[a])
			}
		}
		return missed
	})
	_, _, values := pixels.Raw()
	return weights, math.Sqrt(max(0, missed) / cmp.Or(kernel.Dot(values, values), 1))
}
