package report

import (
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A picture can show about so many nodes and links, and so many names.
const drawnNodes, drawnLinks, drawnNames = 600, 2000, 40

// Graph draws the strongest links by a force layout, with a colour for each community.
func (n *Network) Graph() Figure {
	const caption = "Linked variables pull together, and each colour is a community. Orange links are negative partial correlations. A large graph shows its strongest links."
	return Figure{Title: "Graph", Caption: caption, wide: true, draw: func(p *plot.Plot) error {
		p.HideAxes()
		nodes, links := n.drawn()
		if len(nodes) == 0 {
			return nil
		}
		communityOf := map[int]int{}
		for c, members := range n.communities {
			for _, node := range members {
				communityOf[node] = c
			}
		}
		at := arrange(nodes, links, communityOf)
		for _, link := range slices.Backward(links) {
			style := draw.LineStyle{Color: color.Gray{uint8(205 - 190*math.Sqrt(min(1, math.Abs(link.Strength))))}, Width: vg.Points(0.4 + 3*min(1, math.Abs(link.Strength)))}
			if link.Strength < 0 {
				style.Color = shade(link.Strength)
			}
			p.Add(&plotter.Line{XYs: plotter.XYs{plotter.XY(at[link.From]), plotter.XY(at[link.To])}, LineStyle: style})
		}
		for _, node := range nodes {
			style := draw.GlyphStyle{Color: communityColour(communityOf[node]), Radius: vg.Points(2 + 10/math.Sqrt(float64(len(nodes)+10))), Shape: draw.CircleGlyph{}}
			p.Add(&plotter.Scatter{XYs: plotter.XYs{plotter.XY(at[node])}, GlyphStyle: style})
		}
		return n.label(p, nodes, at)
	}}
}

// drawn returns the strongest links that fit, and their nodes with the best linked first.
func (n *Network) drawn() (nodes []int, links []Link) {
	seen := map[int]bool{}
	for _, link := range n.links {
		if len(links) < drawnLinks && (len(seen) < drawnNodes || seen[link.From] && seen[link.To]) {
			links, seen[link.From], seen[link.To] = append(links, link), true, true
		}
	}
	return slices.SortedFunc(maps.Keys(seen), n.stronger), links
}

// communityColour steps round the hues by the golden angle, so that the first few are far apart.
func communityColour(c int) color.Color {
	hue := 0.58 + 0.381966*float64(c)
	channel := func(shift float64) uint8 { return uint8(135 - 30*float64(c%2) + 100*math.Cos(2*math.Pi*(hue-shift))) }
	return color.RGBA{channel(0), channel(1.0 / 3), channel(2.0 / 3), 255}
}

// label names the best linked nodes, where no earlier name is in the way.
func (n *Network) label(p *plot.Plot, nodes []int, at map[int]r2.Vec) error {
	var names plotter.XYLabels
	for _, node := range nodes {
		crowded := slices.ContainsFunc(names.XYs, func(other plotter.XY) bool {
			return math.Abs(other.X-at[node].X) < (p.X.Max-p.X.Min)/14 && math.Abs(other.Y-at[node].Y) < (p.Y.Max-p.Y.Min)/30
		})
		if !crowded && len(names.XYs) < drawnNames {
			names.XYs, names.Labels = append(names.XYs, plotter.XY(at[node])), append(names.Labels, short(n.names[node]))
		}
	}
	labels, err := plotter.NewLabels(names)
	if err != nil {
		return err
	}
	for i := range labels.TextStyle {
		labels.TextStyle[i].Font, labels.TextStyle[i].XAlign = sans, text.XCenter
		labels.TextStyle[i].Font.Size = 10
	}
	labels.Offset.Y = 5
	p.Add(labels)
	return nil
}

// arrange is the layout of Fruchterman and Reingold, with a pull to the centre, which holds unconnected parts together,
// and a stronger pull within communities. Gonum's layout has neither, nor a start, without which runs would not repeat.
func arrange(nodes []int, links []Link, communityOf map[int]int) map[int]r2.Vec {
	const steps, gravity, apart, goldenAngle = 150, 1.0, 0.15, 2.399963
	size, place := math.Sqrt(float64(len(nodes))), map[int]int{}
	at, force := make([]r2.Vec, len(nodes)), make([]r2.Vec, len(nodes))
	spiral := func(k int, pitch float64) r2.Vec {
		sin, cos := math.Sincos(goldenAngle * float64(k))
		return r2.Scale(pitch*math.Sqrt(float64(k)+0.5), r2.Vec{X: cos, Y: sin})
	}
	for k, node := range nodes {
		place[node], at[k] = k, r2.Add(spiral(communityOf[node], size/4), spiral(k, 0.1))
	}
	for step := range steps {
		for a := range at {
			force[a] = r2.Scale(-gravity, at[a])
			for b := range a {
				between := r2.Sub(at[a], at[b])
				push := r2.Scale(1/(r2.Norm2(between)+1e-3), between)
				force[a], force[b] = r2.Add(force[a], push), r2.Sub(force[b], push)
			}
		}
		for _, link := range links {
			a, b, strength := place[link.From], place[link.To], math.Sqrt(math.Abs(link.Strength))
			if communityOf[link.From] != communityOf[link.To] {
				strength *= apart
			}
			between := r2.Sub(at[a], at[b])
			pull := r2.Scale(2*strength*r2.Norm(between), between)
			force[a], force[b] = r2.Sub(force[a], pull), r2.Add(force[b], pull)
		}
		for a, f := range force {
			cooling := 1 - float64(step)/steps
			at[a] = r2.Add(at[a], r2.Scale(min(0.5, size/8*cooling*cooling/(r2.Norm(f)+1e-9)), f))
		}
	}
	byNode := map[int]r2.Vec{}
	for k, node := range nodes {
		byNode[node] = at[k]
	}
	return byNode
}
