package report

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sparselp/sparselp/internal/files/csvout"
)

// colours are those of Okabe and Ito, which the colour-blind can tell apart.
var colours = []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}

// Axis labels one side of a picture.
type Axis struct {
	Label string
	Log   bool
}

func (a Axis) shows(v float64) bool { return math.Abs(v) < 1e300 && (!a.Log || v > 1e-300) }

func (a Axis) apply(axis *plot.Axis) {
	axis.Label.Text = a.Label
	if a.Log && axis.Min <= axis.Max {
		axis.Min, axis.Max = axis.Min/1.2, axis.Max*1.2
		if axis.Scale = (plot.LogScale{}); axis.Max > 20*axis.Min {
			axis.Tick.Marker = plot.LogTicks{Prec: 6}
		}
	}
}

// Series is one curve. Points that an axis cannot show are left out.
type Series struct {
	Name string
	// X may be nil, to number the points from 1.
	X, Y []float64
	// Dots leaves the points unjoined.
	Dots bool
	// Marked draws each point as a large dot, and Errors a bar that far to either side.
	Marked bool
	Errors []float64
	// Band also shades the space between the bars.
	Band bool
	// Guide draws a plain grey line, which is no data.
	Guide bool
}

func (s Series) points(x, y Axis) (points plotter.XYs) {
	for i, v := range s.Y {
		at := float64(i + 1)
		if s.X != nil {
			at = s.X[i]
		}
		if x.shows(at) && y.shows(v) {
			points = append(points, plotter.XY{X: at, Y: v})
		}
	}
	return thin(points)
}

// thin keeps the lowest and highest of each run of points, so that a picture stays small.
func thin(points plotter.XYs) (kept plotter.XYs) {
	const runs = 1500
	if len(points) <= 2*runs {
		return points
	}
	for r := range runs {
		from, to := r*len(points)/runs, (r+1)*len(points)/runs
		low, high := from, from
		for i := from; i < to; i++ {
			if points[i].Y < points[low].Y {
				low = i
			} else if points[i].Y > points[high].Y {
				high = i
			}
		}
		kept = append(kept, points[min(low, high)], points[max(low, high)])
	}
	return kept
}

// Curves draws series over two axes.
func Curves(title, caption string, x, y Axis, series ...Series) Figure {
	return Figure{Title: title, Caption: caption, draw: func(p *plot.Plot) error {
		grid := plotter.NewGrid()
		grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
		p.Add(grid)
		for i, s := range series {
			if err := s.addTo(p, s.points(x, y), colours[i%len(colours)]); err != nil {
				return err
			}
		}
		x.apply(&p.X)
		y.apply(&p.Y)
		return nil
	}}
}

func (s Series) addTo(p *plot.Plot, points plotter.XYs, colour color.Color) error {
	line, dots, err := plotter.NewLinePoints(points)
	if err != nil || len(points) == 0 {
		return err
	}
	line.Color, line.Width = colour, vg.Points(1.2)
	dots.GlyphStyle = draw.GlyphStyle{Color: colour, Radius: vg.Points(1.8), Shape: draw.CircleGlyph{}}
	if s.Guide {
		line.Color, line.Width = color.Gray{150}, vg.Points(0.6)
		p.Add(line)
		return nil
	}
	// Large dots in a crowd would hide the series below them.
	const crowd = 500
	if len(points) > crowd {
		dots.Radius = vg.Points(1.1)
	}
	var key plot.Thumbnailer = dots
	if s.Marked {
		s.Dots, dots.Radius = true, vg.Points(4.5)
	}
	if s.Band && len(points) == len(s.Errors) {
		p.Add(s.band(points))
	}
	for i := 0; i < len(s.Errors) && len(points) == len(s.Errors); i++ {
		at, reach := points[i], s.Errors[i]
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: at.X, Y: at.Y - reach}, {X: at.X, Y: at.Y + reach}}, LineStyle: draw.LineStyle{Color: colour, Width: vg.Points(0.6)}})
	}
	if !s.Dots {
		p.Add(line)
		key = line
	}
	if s.Dots || len(points) <= 30 {
		p.Add(dots)
	}
	if s.Name != "" {
		p.Legend.Add(short(s.Name), key)
	}
	return nil
}

func (s Series) band(points plotter.XYs) *plotter.Polygon {
	outline := make(plotter.XYs, 2*len(points))
	for i, at := range points {
		outline[i], outline[len(outline)-1-i] = plotter.XY{X: at.X, Y: at.Y - s.Errors[i]}, plotter.XY{X: at.X, Y: at.Y + s.Errors[i]}
	}
	return &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: color.Gray{220}}
}

// Bars draws a labelled bar for each value, the first at the top.
func Bars(title, caption, unit string, names []string, values []float64) Figure {
	return Figure{Title: title, Caption: caption, draw: func(p *plot.Plot) error {
		if len(values) == 0 {
			return nil
		}
		labels, lengths := make([]string, len(names)), make(plotter.Values, len(values))
		for i, v := range values {
			labels[len(values)-1-i], lengths[len(values)-1-i] = short(names[i]), v
		}
		bars, err := plotter.NewBarChart(lengths, vg.Points(9))
		if err != nil {
			return err
		}
		bars.Horizontal, bars.Color, bars.LineStyle.Width = true, colours[0], 0
		p.Add(bars)
		p.NominalY(labels...)
		// The padding is for a browser whose font is wider than the one that the names were measured in.
		p.X.Label.Text, p.Y.Padding = unit, vg.Points(12)
		return nil
	}}
}

func short(name string) string {
	const longest = 24
	// XML forbids control characters.
	name = csvout.OneLine(name)
	if letters := []rune(name); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return name
}
