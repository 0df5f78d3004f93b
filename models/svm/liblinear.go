package svm

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxExportedWeights bounds an exported model, which lists every weight, zero or not.
const maxExportedWeights = math.MaxInt32 - 1

// WriteLIBLINEAR writes the model in LIBLINEAR's format, from which its predict program gives the
// same labels. That format needs whole-number labels, and features counted from 1.
func (m *Model) WriteLIBLINEAR(w io.Writer) error {
	if err := m.checkExportable(); err != nil {
		return err
	}
	f := &m.file
	labels, solver := slices.Clone(f.Classes), "MCSVM_CS"
	if len(labels) == 2 {
		// LIBLINEAR gives its first label to a positive score and its second to a tie.
		slices.Reverse(labels)
		solver = "L1R_L2LOSS_SVC"
	}
	bias := -1
	if f.Intercept {
		bias = 1
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "solver_type %s\nnr_class %d\nlabel %s\nnr_feature %d\nbias %d\nw\n", solver, len(labels), strings.Join(labels, " "), m.lastUsedIndex(), bias)
	zeros, next := strings.Repeat("0 ", len(f.Intercepts))+"\n", int64(1)
	for _, feature := range f.Features {
		for ; next < feature.Index; next++ {
			_, _ = out.WriteString(zeros)
		}
		writeWeights(out, feature.Weights)
		next++
	}
	if f.Intercept {
		writeWeights(out, f.Intercepts)
	}
	return out.Flush()
}

// lastUsedIndex is where the exported weights end. LIBLINEAR ignores features past it.
func (m *Model) lastUsedIndex() int64 {
	if n := len(m.file.Features); n > 0 {
		return m.file.Features[n-1].Index
	}
	return 0
}

func (m *Model) checkExportable() error {
	for _, label := range m.file.Classes {
		if _, err := strconv.ParseInt(label, 10, 32); err != nil {
			return fmt.Errorf("LIBLINEAR needs integer labels, and the model has the label %q; number the classes and train again", label)
		}
	}
	if m.file.IndexBase == 0 {
		return fmt.Errorf("LIBLINEAR needs feature indices from 1, and the training data has index %d; add 1 to every index and train again", m.file.IndexBase)
	}
	if last := m.lastUsedIndex(); last > maxExportedWeights/int64(len(m.file.Intercepts)) {
		return fmt.Errorf("LIBLINEAR lists every weight and cannot reach feature index %d; renumber the features and train again", last)
	}
	return nil
}

func writeWeights(out io.Writer, weights []float64) {
	for _, w := range weights {
		fmt.Fprint(out, strconv.FormatFloat(w, 'g', -1, 64), " ")
	}
	fmt.Fprintln(out)
}
