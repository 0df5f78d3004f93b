package cli

import (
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

// Load reads a data set.
func (f *Fit) Load(source string, options datasets.Options) (data *datasets.Dataset, err error) {
	err = f.Reading(func() error {
		data, err = datasets.Load(f.cmd.Context(), source, f.ReadOptions(options))
		return err
	})
	return data, err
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
