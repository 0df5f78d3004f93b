package datasets

import (
	"errors"
	"fmt"
	"io"
)

// LabelUse says whether the caller needs labels.
type LabelUse int

const (
	// Labelled requires a label on every row. The label column of a table or an array is its
	// last, unless [Options.LabelColumn] names another or one is headed label or target.
	Labelled LabelUse = iota
	// Unlabelled takes no column for labels, and drops LIBSVM labels.
	Unlabelled
	// MaybeLabelled is for prediction. LIBSVM rows may lack labels. A table or an array has labels
	// if its header holds [Options.LabelColumn], or else if it has [Options.Width]+1 data columns.
	// The label is then at the number that LabelColumn gives, or last. Labels may be blank.
	MaybeLabelled
)

// Target is what the labels are for, which helps to tell a wrong label column.
type Target int

// The labels may be anything, are classes, or must be numbers.
const (
	AnyTarget Target = iota
	ClassTarget
	NumberTarget
)

// Header says whether the first row of a table holds names.
type Header int

// The first row is judged by its content, holds names, or is data.
const (
	AutoHeader Header = iota
	WithHeader
	WithoutHeader
)

// Missing says what becomes of a missing cell.
type Missing int

const (
	// RefuseMissing makes it an error.
	RefuseMissing Missing = iota
	// DropMissing leaves its row out. In data to predict, the row stays and is listed in [Input.Incomplete].
	DropMissing
	// FillMissing gives it the mean of its column, or none of the categories. A training row without
	// a label is left out.
	FillMissing
)

// Orientation says how a file holds its samples.
type Orientation int

const (
	// AutoOrientation takes rows for samples, except in the formats of gene expression, which define
	// columns as samples: GCT, GEO series matrices and 10x.
	AutoOrientation Orientation = iota
	// SamplesInRows never transposes.
	SamplesInRows
	// SamplesInColumns transposes the file. Its header then names the samples, and its row names the features.
	SamplesInColumns
)

// ColumnList picks columns by name, by number from 1 and by range, as in "id,3,7-9,first-last".
type ColumnList string

// Options adjusts how data is read. The zero value reads labelled data on all cores.
type Options struct {
	// Labels says whether to look for labels.
	Labels LabelUse
	// LabelColumn is a name in the header, or else a column number counted from 1 as the file
	// shows it, row names included. It does not apply to LIBSVM text. With a LabelSource, it is a column of that.
	LabelColumn string
	// LabelSource is another array of the same .npz or .mat file, or else a second file, that holds the labels.
	LabelSource string
	Target      Target

	Header Header
	// RowNames is the name or number of the column that names the rows. Without it or NoRowNames, one is looked for.
	RowNames   string
	NoRowNames bool
	// Drop lists columns to leave out, and Categorical those to encode whatever they hold.
	Drop, Categorical ColumnList
	// Dates lists columns of dates, each of which becomes a feature in days since 1970.
	Dates ColumnList
	// Groups and Time are the name or number of the columns for [Dataset.Groups] and [Dataset.Times]. They are no
	// features, unless they are listed in Dates.
	Groups, Time string
	// NumbersOnly refuses columns of text that are not listed as Categorical. [Unlabelled] implies it.
	NumbersOnly bool
	Missing     Missing
	Orientation Orientation
	// Array names the array of an .npz or .mat file. The default is the only or the largest matrix.
	Array string

	// Width is the number of features that a model expects, and Encoding how its training data was
	// read. A model's ReadOptions sets them.
	Width    int
	Encoding *Encoding

	// Scene takes an array of an .npz or .mat file for bands × pixels, with the pixels down the picture's columns, if the
	// sizes beside it say so. It is then read as a cube would be.
	Scene bool
	// KeepDense lets Load map a tall .npy file of float32 or float64, and return it as [Dataset.Dense]. The file must
	// not change while the data is in use.
	KeepDense bool
	// Threads is the most goroutines that parse at once; 0 means one per core.
	Threads int
	// Stdin is what the source "-" reads; nil means [os.Stdin].
	Stdin io.Reader
}

func (o *Options) check() error {
	switch {
	case o.Labels < Labelled || o.Labels > MaybeLabelled:
		return fmt.Errorf("datasets: Options.Labels is %d; use Labelled, Unlabelled or MaybeLabelled", o.Labels)
	case min(int(o.Target), int(o.Header), int(o.Missing), int(o.Orientation)) < 0,
		o.Target > NumberTarget, o.Header > WithoutHeader, o.Missing > FillMissing, o.Orientation > SamplesInColumns:
		return errors.New("datasets: the target, header, missing or orientation option does not exist; use this package's constants")
	case o.Encoding != nil:
		return o.Encoding.Validate()
	}
	return nil
}

// predicting reports whether the data is for a model that exists already.
func (o *Options) predicting() bool {
	return o.Labels == MaybeLabelled || o.Labels == Labelled && (o.Width > 0 || o.Encoding != nil)
}

// needsCells reports whether some column beside the labels is to be read as more than numbers.
func (o *Options) needsCells() bool {
	return o.Categorical != "" || o.RowNames != "" || o.Groups != "" || o.Time != "" || o.Dates != ""
}

func (o *Options) encodesText() bool { return o.Labels != Unlabelled && !o.NumbersOnly }
