package main

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// bar is one comparison in the README's picture.
type bar struct {
	what, peer string
	// ratio is the peer's time over ours. It is a lower limit if the peer was stopped.
	ratio   float64
	stopped bool
}

// comparison collects the cases of one bar.
type comparison struct {
	ratios  []float64
	stopped bool
}

// add records a case, and returns the peer's time over ours.
func (c *comparison) add(ours float64, theirs timing) float64 {
	c.ratios, c.stopped = append(c.ratios, theirs.seconds/ours), c.stopped || theirs.how == ""
	return theirs.seconds / ours
}

// headline adds a bar for the geometric mean of a comparison, unless it was not measured.
func (b *bench) headline(what, peer string, c comparison) {
	if mean := geometricMean(c.ratios); mean > 0 && !math.IsInf(mean, 0) {
		b.bars = append(b.bars, bar{what, peer, mean, c.stopped})
	}
}

func oneCase(ours float64, theirs timing) (c comparison) {
	c.add(ours, theirs)
	return c
}

// caption has two significant digits, since a third does not repeat.
func (r bar) caption() string {
	factor, word := r.ratio, "faster"
	if r.ratio < 1 {
		factor, word = 1/r.ratio, "slower"
	}
	unit := math.Pow10(int(math.Log10(factor)) - 1)
	caption := fmt.Sprintf("%.6g× %s than %s", math.Round(factor/unit)*unit, word, r.peer)
	if r.stopped {
		return "at least " + caption
	}
	return caption
}

var gainColour, lossColour = color.RGBA{0x00, 0x72, 0xb2, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}

// drawSpeed draws the bars of this run on a logarithmic axis, so that a gain and a loss of one size look alike.
func (b *bench) drawSpeed() error {
	if b.plots == "" || len(b.bars) == 0 {
		return nil
	}
	slices.SortFunc(b.bars, func(a, b bar) int { return cmp.Compare(a.ratio, b.ratio) })
	var names []string
	var captions plotter.XYLabels
	gains, losses := make(plotter.Values, len(b.bars)), make(plotter.Values, len(b.bars))
	for at, r := range b.bars {
		gains[at], losses[at] = max(0, math.Log10(r.ratio)), min(0, math.Log10(r.ratio))
		names, captions.Labels = append(names, r.what), append(captions.Labels, r.caption())
		captions.XYs = append(captions.XYs, plotter.XY{X: gains[at] + 0.05, Y: float64(at)})
	}
	const pitch = 22
	gained, errGains := plotter.NewBarChart(gains, 0.7*pitch)
	lost, errLosses := plotter.NewBarChart(losses, 0.7*pitch)
	labels, errLabels := plotter.NewLabels(captions)
	if err := errors.Join(errGains, errLosses, errLabels); err != nil {
		return err
	}
	gained.Horizontal, gained.Color, gained.LineStyle.Width = true, gainColour, 0
	lost.Horizontal, lost.Color, lost.LineStyle.Width = true, lossColour, 0

	picture := plot.New()
	picture.Add(gained, lost, labels)
	picture.NominalY(names...)
	picture.X.Label.Text, picture.X.Tick.Marker = "the peer's time over ours", plot.TickerFunc(powersOfTen)
	face := plot.DefaultFont
	face.Variant, face.Size = "Sans", 11
	picture.X.Label.TextStyle.Font, picture.X.Tick.Label.Font, picture.Y.Tick.Label.Font = face, face, face
	for at := range labels.TextStyle {
		labels.TextStyle[at].Font, labels.TextStyle[at].YAlign = face, draw.YCenter
	}
	folder := filepath.Join(b.plots, "pictures")
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	return picture.Save(700, vg.Length(pitch*(len(b.bars)+2)), filepath.Join(folder, "speed.svg"))
}

// powersOfTen marks an axis of logarithms.
func powersOfTen(least, most float64) (ticks []plot.Tick) {
	for power := math.Ceil(least); power <= most; power++ {
		ticks = append(ticks, plot.Tick{Value: power, Label: number(math.Pow10(int(power)))})
	}
	return ticks
}
