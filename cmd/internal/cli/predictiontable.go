package cli

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/csvout"
)

// notAvailable stands for the result of a row that lacks a value.
const notAvailable = "NA"

// blank takes back the results of some rows.
func (s *Predictions) blank(rows []int) {
	for _, row := range rows {
		if s.Labels != nil {
			s.Labels[row] = notAvailable
		}
		if s.Values != nil {
			s.Values[row] = Float(math.NaN())
		}
		for _, numbers := range [][][]float64{s.Outputs, s.Scores, s.Probabilities} {
			if numbers != nil {
				numbers[row] = nil
			}
		}
	}
}

// header names the columns of the results. The first is called as the training data called its label.
func (s *Predictions) header(label string) []string {
	names := slices.Clone(s.OutputNames)
	if s.Outputs == nil {
		names = []string{label}
	}
	scored := s.Classes
	if len(scored) == 2 {
		scored = scored[1:]
	}
	for i := 0; s.Scores != nil && i < len(scored); i++ {
		names = append(names, "score_"+scored[i])
	}
	for i := 0; s.Probabilities != nil && i < len(s.Classes); i++ {
		names = append(names, "probability_"+s.Classes[i])
	}
	return names
}

// appendRow appends the results of a row, as far as it has any.
func (s *Predictions) appendRow(cells []string, row int) []string {
	if s.Labels != nil {
		cells = append(cells, csvout.Label(s.Labels[row]))
	}
	if s.Values != nil && !math.IsNaN(float64(s.Values[row])) {
		cells = append(cells, strconv.FormatFloat(float64(s.Values[row]), 'g', -1, 64))
	}
	for _, numbers := range [][][]float64{s.Outputs, s.Scores, s.Probabilities} {
		for i := 0; numbers != nil && i < len(numbers[row]); i++ {
			cells = append(cells, strconv.FormatFloat(numbers[row][i], 'g', -1, 64))
		}
	}
	return cells
}

// write gives each sample one line. A table with names or a header is CSV if its file is called so.
func (p *Predict) write(w io.Writer, s *Predictions, namesHeading, label string) error {
	var text strings.Builder
	table := csv.NewWriter(&text)
	line := func(cells []string) { text.WriteString(strings.Join(cells, "\t") + "\n") }
	if (p.withNames || p.withHeader) && strings.HasSuffix(strings.ToLower(p.Path), ".csv") {
		// Writing to memory cannot fail.
		line = func(cells []string) { _ = table.Write(cells) }
	}
	header := s.header(label)
	if p.withNames {
		header = slices.Insert(header, 0, namesHeading)
	}
	if p.withHeader {
		for j, name := range header {
			header[j] = csvout.Label(name)
		}
		line(header)
	}
	var cells []string
	for row := range s.Samples {
		if cells = cells[:0]; p.withNames {
			cells = append(cells, csvout.Label(s.Names[row]))
		}
		for cells = s.appendRow(cells, row); len(cells) < len(header); {
			cells = append(cells, notAvailable)
		}
		line(cells)
	}
	table.Flush()
	_, err := io.WriteString(w, text.String())
	return err
}
