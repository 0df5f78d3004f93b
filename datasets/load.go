package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sparselp/sparselp/internal/files/envi"
)

// Load reads the data set at source: a path, "-" for standard input, or one of the embedded sets
// "example:digits", "example:wine" and "example:sonar".
func Load(ctx context.Context, source string, options Options) (*Dataset, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if data, err := loadMapped(ctx, source, options); data != nil || err != nil {
		return data, err
	}
	content, err := reader{options: options}.load(ctx, source)
	if err != nil {
		return nil, err
	}
	return content.dataset(ctx, options)
}

func (r reader) load(ctx context.Context, source string) (*content, error) {
	switch {
	case strings.HasPrefix(source, examplePrefix):
		return r.loadExample(ctx, source)
	case source == "-":
		stdin := r.options.Stdin
		if stdin == nil {
			stdin = os.Stdin
		}
		return r.read(ctx, stdin, sourceName(source))
	case envi.Recognise(source):
		return r.loadScene(ctx, source)
	}
	if files, found := findTenX(source); found {
		return r.loadTenX(ctx, files)
	}
	return r.loadFile(ctx, source)
}

// Files returns the files that [Load] reads for a path: itself, and those beside it if it is part of
// an ENVI scene or of a 10x folder.
func Files(path string) []string {
	if files := envi.Files(path); files != nil {
		return files
	}
	if files, found := findTenX(path); found {
		return []string{files.matrix, files.features, files.barcodes}
	}
	return []string{path}
}

func (r reader) loadFile(ctx context.Context, path string) (*content, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return r.read(ctx, file, path)
}

func sourceName(source string) string {
	if source == "-" {
		return "standard input"
	}
	return source
}

func openFile(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: this is a folder, and not one of 10x with matrix.mtx, features.tsv and barcodes.tsv; give a file in it", path)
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
	if err := options.check(); err != nil {
		return nil, err
	}
	content, err := reader{options: options}.read(ctx, r, name)
	if err != nil {
		return nil, err
	}
	return content.dataset(ctx, options)
}

// LoadVector reads a list of numbers, such as sample weights or measurements, from a source as
// [Load] takes it. They may be one column, with or without a header and row names, or one row,
// of a table or an array. Of the options, only Header, Array, Stdin and Threads apply.
func LoadVector(ctx context.Context, source string, options Options) ([]float64, error) {
	data, err := Load(ctx, source, Options{Labels: Unlabelled, Header: options.Header, Array: options.Array, Threads: options.Threads, Stdin: options.Stdin})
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
