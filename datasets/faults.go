package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/table"
)

// maxFaults is how many columns an error shows a cell of.
const maxFaults = 40

// faults gathers the columns that cannot be read, so that one error tells of them all.
type faults struct {
	lines []string
	// gaps and texts are the columns with missing cells, and with text where numbers must be.
	gaps, texts []int
	// dressed says that some text is a number with a unit or the like, and labels that a label is missing.
	dressed, labels bool
	// keys says that a group or a time is missing.
	keys bool
}

func (f *faults) add(frame *table.Frame, column int, level table.Level, rows int) {
	cause := input.Quote(level.Text) + " is not a number"
	switch {
	case level.Text == "":
		cause = "the cell is empty"
	case level.Kind == table.Missing || table.MeansMissing(level.Text):
		cause = input.Quote(level.Text) + " is a missing or infinite value"
	case level.Kind == table.Dressed:
		cause, f.dressed = input.Quote(level.Text)+" is not a plain finite number", true
	}
	if rows > 1 {
		cause += fmt.Sprintf(" (%d such cells)", rows)
	}
	f.lines = append(f.lines, frame.Place(level.Row, column)+": "+cause)
}

func (f *faults) err(p *plan) error {
	if len(f.lines) == 0 {
		return nil
	}
	remedies := f.remedies(p)
	if len(f.lines) == 1 {
		return errors.New(p.Name + ": " + f.lines[0] + "; " + remedies[0])
	}
	lines := f.lines[:min(len(f.lines), maxFaults)]
	if more := len(f.lines) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more columns", more))
	}
	return errors.New(p.Name + ": " + strings.Join(slices.Concat(lines, remedies), "\n  "))
}

func (f *faults) remedies(p *plan) (remedies []string) {
	if len(f.texts) > 0 {
		remedy := "correct the text"
		if f.dressed {
			remedy = "write numbers like -1234.5, without units or thousands separators"
		}
		if list := p.columns.argument(f.texts[:min(len(f.texts), maxFaults)]...); p.options.Encoding == nil && !p.options.predicting() {
			remedy += fmt.Sprintf(", leave it out with Options.Drop %s, or make categories of it with Options.Categorical %[1]s", list)
		} else if p.options.Encoding == nil {
			remedy += ", or leave it out with Options.Drop " + list
		} else {
			remedy += ", since the model has numbers there"
		}
		remedies = append(remedies, remedy)
	}
	switch {
	case len(f.gaps) > 0 && p.options.predicting():
		remedies = append(remedies, "a missing value is not taken for zero: Options.Missing mean fills it in, and Options.Missing drop predicts NA for its row")
	case len(f.gaps) > 0:
		remedies = append(remedies, "a missing value is not taken for zero: Options.Missing drop leaves out its row, and Options.Missing mean fills it in")
	case f.labels:
		remedies = append(remedies, "Options.Missing drop leaves out the rows without a label")
	case f.keys:
		remedies = append(remedies, "fill it in, or let Options.Missing drop leave out the rows without a group or a time")
	}
	return remedies
}
