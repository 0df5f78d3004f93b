package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/sparselp/sparselp/datasets"
)

// ReadOptions completes options with the command's threads and standard input.
func (f *Fit) ReadOptions(options datasets.Options) datasets.Options {
	options.Threads, options.Stdin = f.settings.Threads, f.cmd.InOrStdin()
	return options
}

// Reading times a step as reading.
func (f *Fit) Reading(read func() error) error {
	began := time.Now()
	err := read()
	f.seconds.Read += time.Since(began).Seconds()
	return err
}

// ReadFile calls read on a file, or on standard input for "-".
func (f *Fit) ReadFile(path string, read func(io.Reader) error) error {
	return f.Reading(func() error {
		if path == "-" {
			return read(f.cmd.InOrStdin())
		}
		file, err := os.Open(path)
		if err != nil {
			return fmt.Errorf("%w; check the path", err)
		}
		defer file.Close()
		return read(file)
	})
}

// Load reads the command's data, as the reading flags say.
func (f *Fit) Load(source string, options datasets.Options) (data *datasets.Dataset, err error) {
	err = f.Reading(func() error {
		data, err = f.LoadData(&f.Output, source, f.ReadOptions(options))
		return err
	})
	return data, err
}

// LoadTest reads test data with the options that a model asks for. Of the reading flags, it takes
// those that the model does not hold already.
func (f *Fit) LoadTest(test Test, options datasets.Options) (data *datasets.Dataset, err error) {
	o := f.Read
	source := Source{Read: datasets.Options{Header: o.Header, Missing: o.Missing, Orientation: o.Orientation, Array: o.Array, LabelSource: test.LabelSource}}
	if _, err := os.Stat(o.LabelSource); err != nil && test.LabelSource == "" && o.LabelSource != "-" {
		// It names an array, which the test file will have too.
		source.Read.LabelSource = o.LabelSource
	}
	if source.Read.LabelSource != "" {
		source.Read.LabelColumn = o.LabelColumn
	}
	if o.Orientation == datasets.SamplesInColumns {
		source.Read.RowNames = o.RowNames
	}
	err = f.Reading(func() error {
		data, err = source.LoadData(&f.Output, test.Path, f.ReadOptions(options))
		return err
	})
	return data, err
}

// LoadWeights reads a weight for each row of the data's file, and keeps those of the rows that were
// kept. It returns nil if there is no source.
func (f *Fit) LoadWeights(source string, data *datasets.Dataset) ([]float64, error) {
	weights, err := f.LoadVector(source)
	return data.Input.KeepRows(f.FitVector(source, weights, data.Input.Rows)), err
}

// FitVector settles by its expected length whether a list's first 0 was a value or the header that pandas writes.
func (f *Fit) FitVector(source string, values []float64, length int) []float64 {
	if source == "" || len(values) != length-1 {
		return values
	}
	// A pipe cannot be read again.
	if info, err := os.Stat(source); err != nil || !info.Mode().IsRegular() {
		return values
	}
	if all, err := datasets.LoadVector(f.cmd.Context(), source, f.ReadOptions(datasets.Options{Header: datasets.WithoutHeader})); err == nil {
		return all
	}
	return values
}

// LoadVector reads a list of numbers. It returns nil if there is no source.
func (f *Fit) LoadVector(source string) (values []float64, err error) {
	if source == "" {
		return nil, nil
	}
	err = f.Reading(func() error {
		values, err = datasets.LoadVector(f.cmd.Context(), source, f.ReadOptions(datasets.Options{}))
		return err
	})
	return values, err
}

// DataHelp ends the help of every command that reads data.
const DataHelp = `DATA is a path, - for standard input, or example:digits, example:wine or example:sonar. It may be CSV or
TSV, LIBSVM text, NumPy .npy or .npz, MATLAB .mat, ARFF, ENVI or Matrix Market, plain or compressed.`

// Context returns that of the command, which Ctrl-C ends.
func (f *Fit) Context() context.Context { return f.cmd.Context() }
