package libsvm

import (
	"bytes"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/internal/files/input"
)

// firstFault returns the error on the earliest line, wherever the chunks were cut.
func firstFault(name string, blocks []*block) error {
	var before, labelled, unlabelled int
	for _, b := range blocks {
		if labelled == 0 && b.firstLabelled > 0 {
			labelled = before + b.firstLabelled
		}
		if unlabelled == 0 && b.firstUnlabelled > 0 {
			unlabelled = before + b.firstUnlabelled
		}
		before += b.lines
		mixed := labelled > 0 && unlabelled > 0
		// On one line, a bad token explains more than the label that it seems to lack.
		if b.fault != nil && (!mixed || max(labelled, unlabelled) == before) {
			return input.AtLine(name, before, b.fault)
		}
		if mixed {
			return input.AtLine(name, max(labelled, unlabelled),
				fmt.Errorf("line %d has a label but line %d has none; give every row a label, or none of them", labelled, unlabelled))
		}
	}
	return nil
}

func labelFault(token []byte) error {
	if bytes.IndexByte(token, ',') >= 0 {
		return fmt.Errorf("%s is a list of labels, and multi-label data is not supported; "+
			"give each row one label, with a point for any decimals", input.Quote(token))
	}
	return fmt.Errorf("the label %s is not a finite number; number the classes, or use a CSV table for text labels", input.Quote(token))
}

// pairFault says why token is not a valid index:value.
func pairFault(token []byte) error {
	index, value, isPair := bytes.Cut(token, []byte{':'})
	var problem string
	switch {
	case bytes.Contains(token, []byte("\u00a0")):
		problem = "holds a no-break space; separate the pairs with plain spaces"
	case !isPair:
		problem = "is not index:value; write pairs such as 3:0.5, and start a comment with #"
	case string(index) == "qid":
		problem = "is not a valid query id; write it as qid:7, directly after the label"
	case bytes.HasPrefix(index, []byte{'-'}) && isDigits(index[1:]):
		problem = "has a negative index; number the features from 0 or 1"
	case !isDigits(index):
		problem = "has an index that is not a whole number; number the features from 0 or 1"
	case overflows(index):
		problem = fmt.Sprintf("has an index above %d; renumber the features", int64(math.MaxInt64))
	case len(value) == 0:
		problem = "has no value; put a number directly after the colon, or leave the pair out for zero"
	case bytes.IndexByte(value, ',') >= 0:
		problem = "has a comma in its value; use a decimal point, and spaces between the pairs"
	default:
		problem = "has a value that is not a finite number; fill it in, or leave the pair out for zero"
	}
	return fmt.Errorf("%s %s", input.Quote(token), problem)
}

func isDigits(text []byte) bool {
	return len(text) > 0 && len(bytes.TrimLeft(text, "0123456789")) == 0
}

func overflows(digits []byte) bool {
	_, length := scanIndex(append(bytes.Clone(digits), '\n'))
	return length == 0
}
