package datasets

import (
	"context"
	"fmt"
	"io"

	"github.com/sparselp/sparselp/internal/files/arff"
	"github.com/sparselp/sparselp/internal/files/bagofwords"
	"github.com/sparselp/sparselp/internal/files/envi"
	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/matfile"
	"github.com/sparselp/sparselp/internal/files/matrixmarket"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/npy"
	"github.com/sparselp/sparselp/internal/files/npz"
	"github.com/sparselp/sparselp/internal/files/table"
	"github.com/sparselp/sparselp/libsvm"
)

// content is all that a file holds, before its columns have roles.
type content struct {
	*table.Frame
	format Format
	// indexed is set for LIBSVM text.
	indexed *libsvm.Data
	// archive is set if array was taken from one.
	archive *ndarray.Archive
	array   string
	// height and width are those of a cube.
	height, width int
	// samplesInColumns is set by formats that define it, and turned once the frame has been transposed.
	samplesInColumns, turned bool
	// nominal lists the columns that the file declares to be categories.
	nominal []int
	// voidColumns and voidRows are those that the file marks as holding no data.
	voidColumns, voidRows []int
	// setAside names the columns that were left out before transposing.
	setAside []string
}

// reader reads files of any format.
type reader struct {
	options Options
	// ofLabels says that the file is a list of labels.
	ofLabels bool
}

func (r reader) read(ctx context.Context, from io.Reader, name string) (*content, error) {
	stream, err := input.Open(ctx, from, name, r.options.Threads)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	switch {
	case string(stream.Peek(len(npy.Magic))) == npy.Magic:
		array, err := npy.ReadArray(stream)
		if err != nil {
			return nil, err
		}
		return fromArray(array, NPY)
	case npz.Recognise(stream):
		return r.readArchive(ctx, stream, npz.Open, NPZ)
	case matfile.Recognise(stream):
		return r.readArchive(ctx, stream, matfile.Open, MATLAB)
	}
	text, err := stream.Text()
	if err != nil {
		return nil, err
	}
	return r.readText(ctx, text)
}

func (r reader) readText(ctx context.Context, text *input.Text) (*content, error) {
	switch {
	case envi.IsHeader(text.Peek(512)):
		return nil, fmt.Errorf("%s: this is an ENVI header, whose data is in a file beside it; give the header's path, uncompressed", text.Name())
	case arff.Recognise(text):
		return r.readARFF(text)
	case bagofwords.Recognise(text):
		array, err := bagofwords.Read(text)
		if err != nil {
			return nil, err
		}
		return fromArray(array, BagOfWords)
	}
	switch recognise(text, r.options) {
	case LIBSVM:
		data, err := libsvm.Read(ctx, text, libsvm.Options{Name: text.Name(), Threads: r.options.Threads})
		if err != nil {
			return nil, err
		}
		return &content{Frame: &table.Frame{Name: text.Name(), Numbers: data.X}, format: LIBSVM, indexed: data}, nil
	case MatrixMarket:
		matrix, err := matrixmarket.Read(text)
		if err != nil {
			return nil, err
		}
		return &content{Frame: &table.Frame{Name: text.Name(), Numbers: matrix}, format: MatrixMarket}, nil
	}
	return r.readTable(text)
}

func (r reader) readTable(text *input.Text) (*content, error) {
	o := &r.options
	layout := table.Options{
		Header: table.Presence(o.Header), Turned: o.Orientation == SamplesInColumns, Phrases: r.ofLabels,
		WordsExpected: r.ofLabels || o.Header != AutoHeader, KeepEmpty: o.predicting() && o.Orientation != SamplesInColumns,
	}
	if e := o.Encoding; e != nil && !layout.Turned {
		layout.KnownNames, layout.WordsExpected = e.Header, layout.WordsExpected || e.Categories != nil
	}
	t, err := table.Open(text, layout)
	if err != nil {
		return nil, err
	}
	names, _ := columns{t.Width, t.Header}.find(o.RowNames)
	codes := codesIn(o.Encoding, t.Header)
	frame, err := t.Read(func(column int) bool {
		return column == names || codes[column] != nil || column == 0 && (t.HasRowNames || r.ofLabels) || t.Header != nil && identifierName.MatchString(t.Header[column])
	})
	if err != nil {
		return nil, err
	}
	keepCodes(frame, codes)
	c := &content{Frame: frame, format: Table}
	if t.Dialect != nil {
		c.format, c.samplesInColumns = GeneTable, true
		for column := range t.Dialect.Annotations {
			c.voidColumns = append(c.voidColumns, column+1)
		}
	}
	return c, nil
}

// dataset gives the columns their roles.
func (c *content) dataset(ctx context.Context, options Options) (*Dataset, error) {
	if options.Array != "" && c.archive == nil {
		return nil, fmt.Errorf("%s: this is no .npz or .mat file, so it has no array %s; leave out Options.Array", c.Name, input.Quote(options.Array))
	}
	var err error
	if !c.turned && (options.Orientation == SamplesInColumns || options.Orientation == AutoOrientation && c.samplesInColumns) {
		options, err = c.turn(options)
	} else if c.indexed != nil {
		options, err = c.dropIndices(options)
	}
	if err != nil {
		return nil, err
	}
	if c.indexed != nil && options.LabelSource == "" {
		return c.asIndexed(options)
	}
	p := newPlan(c, options)
	if err := p.fetchLabels(ctx); err != nil {
		return nil, err
	}
	if err := p.assignRoles(); err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	return p.build()
}
