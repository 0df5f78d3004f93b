package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
	"github.com/sparselp/sparselp/libsvm"
)

const readerScript = `
import sys, time
from sklearn.datasets import load_svmlight_file
times = []
for _ in range(5):
    began = time.perf_counter()
    load_svmlight_file(sys.argv[1])
    times.append(time.perf_counter() - began)
print(sorted(times)[2])`

func (b *bench) reader() error {
	header("case", "MB of text", "seconds", "scikit-learn", "ratio", "compressed", "scikit-learn", "ratio")
	var plain, compressed []float64
	for _, c := range append(b.svmCases("exact"), b.svmCases("large")...) {
		size, err := writePlain(b.path(c.File), b.temp("plain.svm"))
		if err != nil {
			return err
		}
		// Smaller files measure the start of a read more than its rate.
		if size < 1e6 {
			continue
		}
		cells := []string{c.Name, figure(size / 1e6)}
		for _, side := range []struct {
			path   string
			ratios *[]float64
		}{{b.temp("plain.svm"), &plain}, {b.path(c.File), &compressed}} {
			ours, err := b.median(clocked(func() error {
				_, err := datasets.Load(context.Background(), side.path, datasets.Options{})
				return err
			}))
			if err != nil {
				return err
			}
			theirs, ok := python(readerScript, side.path)
			if !ok {
				theirs = math.NaN()
			}
			*side.ratios = append(*side.ratios, theirs/ours)
			cells = append(cells, figure(ours), figure(theirs), figure(theirs/ours))
		}
		row(cells...)
	}
	fmt.Println()
	atLeast("Geometric mean, plain", geometricMean(plain), 4)
	atLeast("Geometric mean, compressed", geometricMean(compressed), 4)
	return nil
}

// writePlain writes a data set again without compression, and returns its size.
func writePlain(source, path string) (bytes float64, err error) {
	data, err := datasets.Load(context.Background(), source, datasets.Options{})
	if err != nil {
		return 0, err
	}
	if err := writeLIBSVM(path, data); err != nil {
		return 0, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return float64(info.Size()), nil
}

func writeLIBSVM(path string, data *datasets.Dataset) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		return libsvm.Write(w, &libsvm.Data{X: data.X, Y: data.Y, Features: data.Features})
	})
}
