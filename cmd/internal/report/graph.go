package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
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

// Network is named things with their links, the strongest first, in communities.
type Network struct {
	names []string
	links []Link
	// communities has the largest first, and in each the best linked thing first. Things with no link are in none.
	communities [][]int
	strengths   []float64
}

// clusteredLinks bounds the time of Louvain's method to a few seconds.
const clusteredLinks = 30_000

// NewNetwork finds the communities, by Louvain's method on the sizes of the links.
func NewNetwork(names []string, links []Link) *Network {
	n := &Network{names: names, links: slices.DeleteFunc(links, func(l Link) bool { return !(math.Abs(l.Strength) > 0) }), strengths: make([]float64, len(names))}
	if len(n.links) == 0 {
		return n
	}
	g := simple.NewWeightedUndirectedGraph(0, 0)
	for _, link := range n.links[:min(len(n.links), clusteredLinks)] {
		// Sums of such weights are exact, so the order in which a map gives them does not matter.
		weight := math.Ceil(1024 * math.Abs(link.Strength))
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(link.From), T: simple.Node(link.To), W: weight})
		n.strengths[link.From], n.strengths[link.To] = n.strengths[link.From]+weight, n.strengths[link.To]+weight
	}
	for _, nodes := range community.Modularize(inOrder{g}, 1, rand.NewPCG(1, 0)).Communities() {
		var members []int
		for _, node := range nodes {
			members = append(members, int(node.ID()))
		}
		slices.SortFunc(members, n.stronger)
		n.communities = append(n.communities, members)
	}
	slices.SortFunc(n.communities, func(a, b []int) int { return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a[0], b[0])) })
	return n
}

func (n *Network) stronger(a, b int) int {
	return cmp.Or(cmp.Compare(n.strengths[b], n.strengths[a]), cmp.Compare(a, b))
}

// inOrder lists a graph's nodes by number, so that runs repeat.
type inOrder struct {
	*simple.WeightedUndirectedGraph
}

func (g inOrder) Nodes() graph.Nodes { return sortedNodes(g.WeightedUndirectedGraph.Nodes()) }

func (g inOrder) From(id int64) graph.Nodes { return sortedNodes(g.WeightedUndirectedGraph.From(id)) }

func sortedNodes(unordered graph.Nodes) graph.Nodes {
	nodes := graph.NodesOf(unordered)
	slices.SortFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	return iterator.NewOrderedNodes(nodes)
}

// Communities lists the largest ones.
func (n *Network) Communities() Figure {
	const most, named = 14, 6
	f := Figure{Title: "Communities", Caption: fmt.Sprintf("The largest of %d, by Louvain's method.", len(n.communities)), Table: [][]string{{"community", "size", "best linked"}}}
	for c, members := range n.communities[:min(most, len(n.communities))] {
		var names []string
		for _, node := range members[:min(named, len(members))] {
			names = append(names, short(n.names[node]))
		}
		f.Table = append(f.Table, []string{strconv.Itoa(c + 1), strconv.Itoa(len(members)), strings.Join(names, ", ")})
	}
	return f
}

// HeatMap draws the links as a symmetric matrix, community by community. Where a cell covers several, the strongest shows.
func (n *Network) HeatMap() Figure {
	const caption = "The partial correlations, blue if positive and orange if negative, with the variables in the order of their communities."
	return Figure{Title: "Heat map", Caption: caption, draw: func(p *plot.Plot) error {
		const mostCells = 120
		place, cells := make([]int, len(n.names)), min(len(n.names), mostCells)
		for at, node := range slices.Concat(n.communities...) {
			place[node] = at
		}
		// Each cell is a shape in the plot's own coordinates, so it cannot slip against the axes.
		side, drawn := float64(len(n.names))/float64(cells), map[[2]int]bool{}
		for _, link := range n.links {
			i, j := place[link.From]*cells/len(n.names), place[link.To]*cells/len(n.names)
			for _, cell := range [][2]int{{i, j}, {j, i}} {
				if x, y := 0.5+side*float64(cell[0]), 0.5+side*float64(cell[1]); !drawn[cell] {
					drawn[cell] = true
					p.Add(&plotter.Polygon{XYs: []plotter.XYs{{{X: x, Y: y}, {X: x + side, Y: y}, {X: x + side, Y: y + side}, {X: x, Y: y + side}}}, Color: shade(link.Strength)})
				}
			}
		}
		p.X.Min, p.Y.Min, p.X.Max, p.Y.Max = 0.5, 0.5, float64(len(n.names))+0.5, float64(len(n.names))+0.5
		p.X.Padding, p.Y.Padding, p.X.Label.Text, p.Y.Label.Text = 0, 0, "place of the variable", "place of the variable"
		return nil
	}}
}
