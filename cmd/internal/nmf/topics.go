package nmf

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/csvout"
	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/models/nmf"
	"github.com/sparselp/sparselp/solve"
)

type topics struct {
	cli.Fit
	options                    nmf.TopicOptions
	clipping                   clipping
	vocabularyPath, sharesPath string
	top                        int
}

func topicsCommand() *cobra.Command {
	t := &topics{top: 10}
	cmd := &cobra.Command{
		Use:     "topics DOCUMENTS",
		Short:   "Find the topics of a corpus by their anchor words",
		Long:    "DOCUMENTS has a document a row, and the count of a word in each column.\n\n" + cli.DataHelp,
		Example: "  nmf topics counts.mtx --rank 20 --vocabulary words.txt -o topics.csv",
		Args:    cli.Arguments("DOCUMENTS"),
		RunE:    cli.Action(t.run),
	}
	t.AddFlags(cmd, "each topic's top words, as CSV,", solve.DefaultTolerance)
	t.AddSolverFlag(cmd)
	t.AddUnlabelledFlags(cmd)
	t.clipping.addFlag(cmd)
	cli.Count(cmd, &t.options.Rank, "rank", 2, 1<<30, "number of topics")
	cli.Count(cmd, &t.options.MinDocuments, "min-documents", 1, 1<<30, "documents that an anchor word must be in (default from the corpus)")
	cli.Count(cmd, &t.top, "top", 1, 1<<30, "words to list for each topic")
	cli.Count(cmd, &t.options.Refine, "refine", 0, 1<<30, "sweeps of ordinary NMF on tf-idf that improve the anchors' topics; 10 suit most text")
	cmd.Flags().StringVar(&t.sharesPath, "shares", "", "write each document's shares of the topics to this CSV `file`")
	addMethodFlag(cmd, &t.options.Method)
	cmd.Flags().StringVar(&t.vocabularyPath, "vocabulary", "", "`file` with the word of each column, one a line")
	return cmd
}

// titleWords of its top words name a topic. Its anchor can be any rare word.
const titleWords = 3

type topic struct {
	Title         string    `json:"title"`
	Anchor        string    `json:"anchor"`
	Share         float64   `json:"share"`
	Words         []string  `json:"words"`
	Columns       []int64   `json:"columns"`
	Probabilities []float64 `json:"probabilities"`
}

type topicsSummary struct {
	cli.Summary
	Anchors      []int64 `json:"anchors"`
	Topics       []topic `json:"topics"`
	MinDocuments int     `json:"min_documents"`
}

func (t *topics) run(cmd *cobra.Command, args []string) error {
	if t.options.Rank == 0 {
		return cli.Usage("give --rank, the number of topics")
	}
	if err := t.CheckMore([]string{t.sharesPath}, args[0], t.vocabularyPath); err != nil {
		return err
	}
	data, err := t.Load(args[0], datasets.Options{Labels: datasets.Unlabelled})
	if err != nil {
		return err
	}
	columns := fileColumns(data)
	words, err := t.readWords(data, columns)
	if err != nil {
		return err
	}
	if data, err = t.clipping.apply(&t.Output, data); err != nil {
		return err
	}
	t.options.Settings, t.options.DocumentShares = t.Start(), t.sharesPath != ""
	found, err := nmf.FindTopics(cmd.Context(), data, t.options)
	t.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	for _, warning := range found.Warnings {
		t.Warn(warning)
	}
	summary := topicsSummary{Summary: t.Summarise(found.Summary, len(found.Anchors)), MinDocuments: found.MinDocuments}
	for k, anchor := range found.Anchors {
		own := topic{Anchor: words[anchor], Share: found.Shares[k]}
		for _, j := range found.Top(k, t.top) {
			own.Words, own.Columns, own.Probabilities = append(own.Words, words[j]), append(own.Columns, columns[j]), append(own.Probabilities, found.Words.At(k, j))
		}
		own.Title = cmp.Or(strings.Join(own.Words[:min(len(own.Words), titleWords)], " "), own.Anchor)
		summary.Anchors, summary.Topics = append(summary.Anchors, columns[anchor]), append(summary.Topics, own)
	}
	if err := t.WriteFile(t.Path, summary.write); err != nil {
		return err
	}
	if err := t.WriteFile(t.sharesPath, func(w io.Writer) error { return summary.writeShares(w, data, found.Documents) }); err != nil {
		return err
	}
	t.Illustrate(summary.figures)
	return t.Conclude(summary, found.Status)
}

// fileColumns numbers the words from 1, as if none had been left out. LIBSVM text may count from 0.
func fileColumns(data *datasets.Dataset) []int64 {
	columns := slices.Clone(data.Features)
	for j := range columns {
		if columns[j] += int64(data.Input.FileColumn(j) - j); data.Features[0] == 0 {
			columns[j]++
		}
	}
	return columns
}

// readWords names the columns by the vocabulary, or else by the data's header or by their numbers.
func (t *topics) readWords(data *datasets.Dataset, columns []int64) (words []string, err error) {
	if t.vocabularyPath == "" {
		if data.FeatureNames != nil {
			return data.FeatureNames, nil
		}
		if data.Input.DroppedColumns() == 0 {
			return data.Numbering(), nil
		}
		for _, column := range columns {
			words = append(words, strconv.FormatInt(column, 10))
		}
		return words, nil
	}
	var lines []string
	err = t.ReadFile(t.vocabularyPath, func(r io.Reader) error {
		decoded, err := input.OpenText(t.Context(), r, t.vocabularyPath, 1)
		if err != nil {
			return err
		}
		defer decoded.Close()
		text, err := io.ReadAll(decoded)
		lines = strings.Split(strings.TrimRight(string(text), "\r\n"), "\n")
		return err
	})
	if err != nil || len(columns) == 0 {
		return nil, err
	}
	last := max(columns[len(columns)-1], int64(len(columns)+data.Input.DroppedColumns()))
	switch {
	case data.Input.DroppedColumns() > 0 && len(lines) == len(columns):
		// The vocabulary has only the columns that were kept.
		columns = data.Features
	case int64(len(lines)) < last || int64(len(lines)) > last && data.Format != datasets.LIBSVM:
		return nil, fmt.Errorf("%s has %d lines, and the documents have %d columns; give one word a line with no header, or --transpose if the documents are the columns", t.vocabularyPath, len(lines), last)
	case int64(len(lines)) > last && data.Features[0] > 0:
		t.Warn(fmt.Sprintf("%s has %d words, and the last index is %d; the first word was taken for index 1, so leave it out if the indices count from 0", t.vocabularyPath, len(lines), last))
	}
	for _, column := range columns {
		words = append(words, strings.TrimSpace(lines[column-1]))
	}
	return words, nil
}

func (s topicsSummary) Lines() (lines []cli.Line) {
	for k, topic := range s.Topics {
		lines = append(lines, cli.Line{Label: fmt.Sprint("topic ", k+1), Text: fmt.Sprintf("%4.1f%%  %s (anchor %s)", 100*topic.Share, strings.Join(topic.Words, " "), topic.Anchor)})
	}
	return append(lines, solverLines(s.Summary)...)
}

func (s topicsSummary) write(w io.Writer) error {
	cells := [][]string{{"topic", "anchor", "word", "column", "probability"}}
	for k, topic := range s.Topics {
		for at, word := range topic.Words {
			cells = append(cells, []string{strconv.Itoa(k + 1), csvout.Name(topic.Anchor), csvout.Name(word), fmt.Sprint(topic.Columns[at]), csvout.Number(topic.Probabilities[at])})
		}
	}
	return csv.NewWriter(w).WriteAll(cells)
}

// writeShares heads each topic's column with its number and title, after the documents' names if they have any.
func (s topicsSummary) writeShares(w io.Writer, data *datasets.Dataset, shares *mat.Dense) error {
	out, named := csv.NewWriter(w), data.Input.RowNames != ""
	var cells []string
	if named {
		cells = append(cells, "document")
	}
	for k, topic := range s.Topics {
		cells = append(cells, fmt.Sprintf("topic %d: %s", k+1, topic.Title))
	}
	err := out.Write(cells)
	for i := 0; i < shares.RawMatrix().Rows && err == nil; i++ {
		if cells = cells[:0]; named {
			cells = append(cells, csvout.Name(data.RowNames[i]))
		}
		for _, share := range shares.RawRowView(i) {
			cells = append(cells, csvout.Number(share))
		}
		err = out.Write(cells)
	}
	out.Flush()
	return cmp.Or(err, out.Error())
}

func (s topicsSummary) figures() []report.Figure {
	var names []string
	var shares []float64
	for _, topic := range s.Topics[:min(len(s.Topics), 30)] {
		names, shares = append(names, topic.Title), append(shares, topic.Share)
	}
	return []report.Figure{report.Bars("Topics", "The part of the corpus that each accounts for, by its top words.", "share", names, shares)}
}
