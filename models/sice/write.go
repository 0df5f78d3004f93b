package sice

import (
	"bufio"
	"encoding/csv"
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
