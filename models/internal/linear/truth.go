package linear

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
)

// Review compares data with what the model was trained on. It returns each row's own label, spelt as
// the model does or "" if it has none, and what a user should be warned of. A regression has no such
// labels: its rows to judge by are those for which [HasNumber] holds.
func (p *Predictor) Review(data *datasets.Dataset) (truth, warnings []string) {
	truth, unknown, respelt := p.truth(data)
	if respelt != nil {
		warnings = append(warnings, "these labels differ from a class only in letter case or a final period, and count as that class: "+quoteSome(respelt))
	}
	if unknown != nil {
		warning := fmt.Sprintf("these labels are no classes of the model, so their rows count as wrong: %s; the classes are %s", quoteSome(unknown), quoteSome(p.Classes))
		if data.Format != datasets.LIBSVM && !data.Input.Header {
			warning += "; if column " + data.Input.Label + " holds no labels, name the column that is no feature with Options.RowNames or Options.Drop"
		}
		warnings = append(warnings, warning)
	}
	switch {
	case len(p.Classes) == 0 && data.LabelNames != nil:
		warnings = append(warnings, "the labels include text, so no error was measured; check the label column")
	case p.mayBeShifted(data):
		warnings = append(warnings, "the first column is all zero and the spare one was taken for labels; "+shiftRemedy(data))
	case data.Format == datasets.LIBSVM && len(data.Features) > 0 && data.Features[0] < p.IndexBase:
		warnings = append(warnings, "the data uses index 0 and the model counts from 1; if the data counts from 0, every feature is out of place, so write it from 1")
	}
	return truth, warnings
}

// truth also lists the distinct labels that are no classes, and those that were matched loosely.
func (p *Predictor) truth(data *datasets.Dataset) (truth, unknown, respelt []string) {
	if len(p.Classes) == 0 {
		return nil, nil, nil
	}
	spelling := map[float64]string{}
	for i, y := range data.Y {
		if !data.HasLabel(i) {
			truth = append(truth, "")
			continue
		}
		if _, seen := spelling[y]; !seen {
			label := LabelName(data, y)
			if at := FindClass(p.Classes, label); at >= 0 {
				label = p.Classes[at]
			} else if at = findLoosely(p.Classes, label); at >= 0 {
				respelt, label = append(respelt, label), p.Classes[at]
			} else {
				unknown = append(unknown, label)
			}
			spelling[y] = label
		}
		truth = append(truth, spelling[y])
	}
	return truth, unknown, respelt
}

// findLoosely ignores letter case and a final period, except in symbols such as a and A.
func findLoosely(classes []string, label string) int {
	label = strings.TrimSuffix(label, ".")
	return slices.IndexFunc(classes, func(class string) bool {
		return len(label) > 2 && strings.EqualFold(strings.TrimSuffix(class, "."), label)
	})
}

// HasNumber reports whether a row has a label that a regression can be judged by.
func HasNumber(data *datasets.Dataset, row int) bool {
	return data.LabelNames == nil && data.HasLabel(row)
}

// Accuracy returns the share of the rows with a true label that were predicted rightly, if there are any.
func Accuracy(truth, predicted []string) (accuracy float64, labelled bool) {
	right, all := 0, 0
	for i, label := range truth {
		if label == "" {
			continue
		}
		if all++; label == predicted[i] {
			right++
		}
	}
	return float64(right) / float64(max(all, 1)), all > 0
}
