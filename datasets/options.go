package datasets

import "io"

// LabelUse says whether the caller needs labels.
type LabelUse int

const (
	// Labelled requires a label on every row. The label column of a table or an array is its
	// last, unless [Options.LabelColumn] names another.
	Labelled LabelUse = iota
	// Unlabelled makes every column a feature, and drops LIBSVM labels.
	Unlabelled
	// MaybeLabelled is for prediction. LIBSVM rows may lack labels. A table or an array has labels
	// if its header holds [Options.LabelColumn], or else if it has [Options.Width]+1 data columns.
	// The label is then at the number that LabelColumn gives, or last.
	MaybeLabelled
)

// Options adjusts how data is read. The zero value reads labelled data on all cores.
type Options struct {
	// Labels says whether to look for labels.
	Labels LabelUse
	// LabelColumn is a name in the header, or else a column number counted from 1 as the file
	// shows it, row names included. It does not apply to LIBSVM text.
	LabelColumn string
	// Width is the number of features that the model expects. Only [MaybeLabelled] uses it.
	Width int
	// Threads is the most goroutines that parse at once; 0 means one per core.
	Threads int
	// Stdin is what the source "-" reads; nil means [os.Stdin].
	Stdin io.Reader
}
