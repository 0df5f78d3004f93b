package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/matrixmarket"
	"github.com/sparselp/sparselp/internal/files/npy"
)

// Load reads the data set at source: a path, "-" for standard input, or one of the embedded sets
// "example:digits", "example:wine" and "example:sonar".
func Load(ctx context.Context, source string, options Options) (*Dataset, error) {
	if strings.HasPrefix(source, examplePrefix) {
		return loadExample(ctx, source, options)
	}
	if source == "-" {
		stdin := options.Stdin
		if stdin == nil {
			stdin = os.Stdin
		}
		return Read(ctx, stdin, sourceName(source), options)
	}
	file, err := openFile(source)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, file, source, options)
}

func sourceName(source string) string {
	if source == "-" {
		return "standard input"
	}
	return source
}

func openFile(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: this is a folder; give a file in it", path)
	}
	file, err := os.Open(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w; give a readable file, - for standard input, or %sNAME", path, cause.Err, examplePrefix)
	}
	return file, err
}

// Read reads a data set from r. Error messages call it name.
//
// Read returns as soon as ctx is cancelled, even if r blocks. That one call of r.Read is then
// left to finish in the background.
func Read(ctx context.Context, r io.Reader, name string, options Options) (*Dataset, error) {
	if options.Labels < Labelled || options.Labels > MaybeLabelled {
		return nil, fmt.Errorf("datasets: Options.Labels is %d; use Labelled, Unlabelled or MaybeLabelled", options.Labels)
	}
	stream, err := input.Open(ctx, r, name, options.Threads)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	if string(stream.Peek(len(npy.Magic))) == npy.Magic {
		array, err := npy.Read(stream)
		if err != nil {
			return nil, err
		}
		return fromArray(array, NPY, stream.Name(), options)
	}
	text, err := stream.Text()
	if err != nil {
		return nil, err
	}
	return readText(ctx, text, options)
}

func readText(ctx context.Context, text *input.Text, options Options) (*Dataset, error) {
	switch recognise(text, options) {
	case LIBSVM:
		return readLIBSVM(ctx, text, options)
	case MatrixMarket:
		array, err := matrixmarket.Read(text)
		if err != nil {
			return nil, err
		}
		return fromArray(array, MatrixMarket, text.Name(), options)
	}
	return readTable(text, options)
}

// LoadVector reads a list of numbers, such as sample weights or measurements, from a source as
// [Load] takes it. They may be one column, with or without a header and row names, or one row,
// of a table or an array. Of the options, only Stdin and Threads apply.
func LoadVector(ctx context.Context, source string, options Options) ([]float64, error) {
	data, err := Load(ctx, source, Options{Labels: Unlabelled, Threads: options.Threads, Stdin: options.Stdin})
	if err != nil {
		return nil, err
	}
	rows, cols := data.X.Dims()
	switch {
	case data.Format == LIBSVM:
		return nil, fmt.Errorf("%s: this is LIBSVM text and not a list of numbers; give one number per line", sourceName(source))
	case rows > 1 && cols > 1:
		return nil, fmt.Errorf("%s: there are %d rows of %d columns and not a list of numbers; "+
			"give one number per line, with a point for any decimals", sourceName(source), rows, cols)
	}
	vector := make([]float64, rows*cols)
	for i := range rows {
		index, value := data.X.Row(i)
		for p, j := range index {
			vector[i*cols+int(j)] = value[p]
		}
	}
	return vector, nil
}
