package report

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Link joins two of some named things, with a strength from −1 to 1.
type Link struct {
	From, To int
	Strength float64
}

// shade is blue for a positive strength and orange for a negative one, and fades to white at zero.
func shade(strength float64) color.RGBA {
	full, share := colours[0], math.Sqrt(min(math.Abs(strength), 1))
	if strength < 0 {
		full = colours[1]
	}
	fade := func(v uint8) uint8 { return 255 - uint8(share*float64(255-v)) }
	return color.RGBA{fade(full.R), fade(full.G), fade(full.B), 255}
}

// HeatMap draws links among n things as a symmetric matrix. Where a cell covers several, the first shows.
func HeatMap(title, caption string, n int, links []Link) Figure {
	return Figure{Title: title, Caption: caption, draw: func(p *plot.Plot) error {
		cells := min(n, 200)
		size := 600 / cells
		picture := image.NewRGBA(image.Rect(0, 0, cells*size, cells*size))
		for _, link := range slices.Backward(links) {
			i, j := link.From*cells/n, link.To*cells/n
			for pixel := range size * size {
				picture.SetRGBA(i*size+pixel%size, (cells-1-j)*size+pixel/size, shade(link.Strength))
				picture.SetRGBA(j*size+pixel%size, (cells-1-i)*size+pixel/size, shade(link.Strength))
			}
		}
		p.Add(plotter.NewImage(picture, 0.5, 0.5, float64(n)+0.5, float64(n)+0.5))
		p.X.Label.Text, p.Y.Label.Text = "variable", "variable"
		return nil
	}}
}

// Graph draws the first links that fit, between names on a circle. Linked names stand together.
func Graph(title, caption string, names []string, links []Link) Figure {
	return Figure{Title: title, Caption: caption, draw: func(p *plot.Plot) error {
		p.HideAxes()
		nodes, shown := arrange(links)
		at := map[int]plotter.XY{}
		var tips plotter.XYLabels
		for place, node := range nodes {
			sin, cos := math.Sincos(2 * math.Pi * float64(place) / float64(len(nodes)))
			at[node] = plotter.XY{X: cos, Y: sin}
			tips.XYs, tips.Labels = append(tips.XYs, plotter.XY{X: 1.03 * cos, Y: 1.04 * sin}), append(tips.Labels, short(names[node]))
		}
		for _, link := range slices.Backward(shown) {
			p.Add(&plotter.Line{XYs: chord(at[link.From], at[link.To]), LineStyle: draw.LineStyle{Color: shade(link.Strength), Width: vg.Points(0.6 + 2*min(1, math.Abs(link.Strength)))}})
		}
		if len(nodes) == 0 {
			return nil
		}
		labels, err := plotter.NewLabels(tips)
		if err != nil {
			return err
		}
		for i, tip := range tips.XYs {
			style := &labels.TextStyle[i]
			style.Font, style.YAlign, style.Rotation = sans, text.YCenter, math.Atan(tip.Y/tip.X)
			if style.Font.Size = 8; tip.X < 0 {
				style.XAlign = text.XRight
			}
		}
		p.Add(labels)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -1.5, 1.5, -1.05, 1.05
		return nil
	}}
}

// chord bends from a to b towards the centre, the more the farther they are apart.
func chord(a, b plotter.XY) (points plotter.XYs) {
	const pieces = 12
	pull := 0.8 * (1 - math.Hypot(a.X-b.X, a.Y-b.Y)/2)
	for piece := range pieces + 1 {
		t := float64(piece) / pieces
		first, second := (1-t)*(1-t+t*pull), t*(t+(1-t)*pull)
		points = append(points, plotter.XY{X: first*a.X + second*b.X, Y: first*a.Y + second*b.Y})
	}
	return points
}

// arrange joins chains of nodes end to end, link by link.
func arrange(links []Link) (nodes []int, shown []Link) {
	const mostNodes, mostLinks = 60, 150
	var chains [][]int
	find := func(node int) int {
		return slices.IndexFunc(chains, func(chain []int) bool { return slices.Contains(chain, node) })
	}
	count := 0
	for _, link := range links[:min(len(links), mostLinks)] {
		for _, node := range []int{link.From, link.To} {
			if find(node) < 0 && count < mostNodes {
				chains, count = append(chains, []int{node}), count+1
			}
		}
		a, b := find(link.From), find(link.To)
		if a < 0 || b < 0 {
			continue
		}
		if shown = append(shown, link); a != b {
			chains[a], chains[b] = append(chains[a], chains[b]...), nil
		}
	}
	return slices.Concat(chains...), shown
}
