package sice

import (
	"bufio"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/csvout"
)

// WriteMatrix writes the precision matrix as Matrix Market coordinates, with the variables' names in
// comments unless they are just their numbers.
func (e *Estimate) WriteMatrix(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "%%MatrixMarket matrix coordinate real general")
	if !countFrom(0, e.Names) && !countFrom(1, e.Names) {
		for j, name := range e.Names {
			fmt.Fprintf(out, "%% %d: %s\n", j+1, strings.Join(strings.Fields(name), " "))
		}
	}
	fmt.Fprintln(out, len(e.Names), len(e.Names), e.Precision.NonZeros())
	for i := range e.Names {
		index, value := e.Precision.Row(i)
		for p, j := range index {
			fmt.Fprintln(out, i+1, j+1, csvout.Number(value[p]))
		}
	}
	return out.Flush()
}

func countFrom(first int, names []string) bool {
	for j, name := range names {
		if name != fmt.Sprint(first+j) {
			return false
		}
	}
	return true
}

// WriteEdges writes the edges as CSV, under the header from,to,partial_correlation.
func (e *Estimate) WriteEdges(w io.Writer) error {
	out := csv.NewWriter(w)
	// Errors stay with the writer until the end.
	_ = out.Write([]string{"from", "to", "partial_correlation"})
	for _, edge := range e.Edges() {
		partial := ""
		if !math.IsNaN(edge.PartialCorrelation) {
			partial = csvout.Number(edge.PartialCorrelation)
		}
		_ = out.Write([]string{csvout.Name(e.Names[edge.From]), csvout.Name(e.Names[edge.To]), partial})
	}
	out.Flush()
	return out.Error()
}

// WriteGraphML writes every variable as a node with its name, and every edge with its partial_correlation. Its weight is
// the size of that, since layouts and communities take no negative weights.
func (e *Estimate) WriteGraphML(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="node" attr.name="name" attr.type="string"/>
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <key id="partial" for="edge" attr.name="partial_correlation" attr.type="double"/>
  <graph edgedefault="undirected">
`)
	for j, name := range e.Names {
		var escaped strings.Builder
		// A builder takes all that it is given.
		_ = xml.EscapeText(&escaped, []byte(name))
		fmt.Fprintf(out, "    <node id=\"n%d\"><data key=\"name\">%s</data><data key=\"label\">%[2]s</data></node>\n", j+1, &escaped)
	}
	for _, edge := range e.Edges() {
		fmt.Fprintf(out, "    <edge source=\"n%d\" target=\"n%d\">", edge.From+1, edge.To+1)
		if partial := edge.PartialCorrelation; !math.IsNaN(partial) {
			fmt.Fprintf(out, `<data key="weight">%v</data><data key="partial">%v</data>`, math.Abs(partial), partial)
		}
		fmt.Fprintln(out, "</edge>")
	}
	fmt.Fprint(out, "  </graph>\n</graphml>\n")
	return out.Flush()
}
