package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/png"
	"io"
	"strconv"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a titled picture or table.
type Figure struct {
	Title string
	// Caption says how to read it.
	Caption string
	// Table has a header row, and a header cell in each row.
	Table   [][]string
	draw    func(p *plot.Plot) error
	picture image.Image
	wide    bool
}

// Picture shows an image as it is.
func Picture(title, caption string, picture image.Image) Figure {
	return Figure{Title: title, Caption: caption, picture: picture}
}

// Class returns the style of the figure in the page.
func (f Figure) Class() string {
	switch {
	case f.wide:
		return "wide"
	case f.picture != nil:
		return "picture"
	}
	return "plain"
}

// Cell is a cell of a table.
type Cell struct {
	Text string
	// Number says that its whole column is, below the header.
	Number bool
}

// Cells returns the table, with what aligning it takes.
func (f Figure) Cells() [][]Cell {
	cells := make([][]Cell, len(f.Table))
	words := map[int]bool{}
	for _, row := range f.Table[min(1, len(f.Table)):] {
		for c, text := range row {
			if _, err := strconv.ParseFloat(text, 64); err != nil {
				words[c] = true
			}
		}
	}
	for r, row := range f.Table {
		for c, text := range row {
			cells[r] = append(cells[r], Cell{text, !words[c]})
		}
	}
	return cells
}

// Page is a report.
type Page struct {
	Title string
	// Summary has a label and a text on each line.
	Summary [][2]string
	Figures []Figure
}

//go:embed page.html
var layout string

// Write writes the page.
func (p Page) Write(w io.Writer) error {
	page, err := template.New("page").Parse(layout)
	if err != nil {
		return err
	}
	var html bytes.Buffer
	if err := page.Execute(&html, p); err != nil {
		return err
	}
	_, err = w.Write(bytes.Map(printable, html.Bytes()))
	return err
}

// printable replaces the control characters that names may hold and HTML may not.
func printable(c rune) rune {
	if unicode.IsControl(c) && !unicode.IsSpace(c) {
		return unicode.ReplacementChar
	}
	return c
}

// WriteSVG draws a picture.
func (f Figure) WriteSVG(w io.Writer) error {
	p := plot.New()
	for _, text := range []*font.Font{&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		*text = sans
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	if err := f.draw(p); err != nil {
		return fmt.Errorf("drawing %q: %w", f.Title, err)
	}
	canvas := vgsvg.New(16*vg.Centimeter, 11*vg.Centimeter)
	if f.wide {
		canvas = vgsvg.New(30*vg.Centimeter, 19*vg.Centimeter)
	}
	drawBesideLegend(p, draw.New(canvas))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// The text was measured in Liberation Sans, and the other two have the same widths.
	_, err := w.Write(bytes.ReplaceAll(compact(svg.Bytes()), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")))
	return err
}

// drawBesideLegend gives the legend a margin of its own, where it covers no data.
func drawBesideLegend(p *plot.Plot, whole draw.Canvas) {
	// A picture that is taken out of the page must show on a dark background too.
	whole.SetColor(p.BackgroundColor)
	whole.Fill(whole.Path())
	area, legend := draw.Crop(whole, 12, -12, 4, -8), p.Legend
	p.Legend = plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, 3
	if width := legend.Rectangle(area).Size().X; width > legend.ThumbnailWidth {
		legend.Draw(draw.Crop(area, area.Size().X-width, 0, 0, 0))
		area = draw.Crop(area, 0, -width-12, 0, 0)
	}
	p.Draw(area)
}

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}

// Image returns the picture as a data URL, or nothing for a table.
func (f Figure) Image() (template.URL, error) {
	if f.picture != nil {
		var encoded bytes.Buffer
		err := png.Encode(&encoded, f.picture)
		return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes())), err
	}
	if f.draw == nil {
		return "", nil
	}
	var svg bytes.Buffer
	err := f.WriteSVG(&svg)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}
