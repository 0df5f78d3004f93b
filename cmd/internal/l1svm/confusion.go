package l1svm

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/svm"
)

// measure predicts labelled data, also after Ctrl-C has stopped the training.
func measure(cmd *cobra.Command, model *svm.Model, data *datasets.Dataset, source string) (*svm.Prediction, error) {
	prediction, err := model.Predict(context.WithoutCancel(cmd.Context()), data)
	if err == nil && !prediction.Labelled {
		return nil, fmt.Errorf("%s has no labels to test against; give them with --test-labels, or use l1svm predict for such data", source)
	}
	return prediction, cli.In(source, err)
}

// confusion counts samples by true label, in rows, and predicted label. Labels that the training data
// did not have come last.
type confusion struct {
	Labels []string `json:"labels"`
	Counts [][]int  `json:"counts"`
}

// mostShown is the most labels for which a table can be read.
const mostShown = 30

func newConfusion(model *svm.Model, p *svm.Prediction) *confusion {
	c, place := &confusion{}, map[string]int{}
	for _, label := range slices.Concat(model.Classes(), p.Truth) {
		if _, seen := place[label]; !seen && label != "" {
			place[label], c.Labels = len(c.Labels), append(c.Labels, label)
			c.Counts = append(c.Counts, make([]int, len(model.Classes())))
		}
	}
	for i, label := range p.Labels {
		if p.Truth[i] != "" {
			c.Counts[place[p.Truth[i]]][place[label]]++
		}
	}
	return c
}

func (c *confusion) table() [][]string {
	if len(c.Labels) > mostShown {
		return [][]string{{"too many classes for a table; --json has the counts"}}
	}
	table := [][]string{append([]string{`true \ predicted`}, c.Labels[:len(c.Counts[0])]...)}
	for i, counts := range c.Counts {
		row := []string{c.Labels[i]}
		for _, n := range counts {
			row = append(row, strconv.Itoa(n))
		}
		table = append(table, row)
	}
	return table
}

func (c *confusion) lines() (lines []cli.Line) {
	table := c.table()
	widths := make([]int, len(table[0]))
	for _, row := range table {
		for j, cell := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range table {
		var cells []string
		for j, cell := range row {
			cells = append(cells, fmt.Sprintf("%*s", widths[j], cell))
		}
		lines = append(lines, cli.Line{Text: strings.Join(cells, "  ")})
	}
	lines[0].Label = "confusion"
	return lines
}

func (c *confusion) figure(source string) report.Figure {
	return report.Figure{Title: "Confusion matrix", Caption: "On " + source + ".", Table: c.table()}
}
