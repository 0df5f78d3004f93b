package main

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

func (b *bench) load(file string, labels datasets.LabelUse) (*datasets.Dataset, error) {
	return datasets.Load(context.Background(), b.path(file), datasets.Options{Labels: labels})
}

// stored writes a data set to the scratch folder and returns its path.
func (b *bench) stored(data *datasets.Dataset, err error) string {
	path := b.temp("generated.svm")
	if b.keep(err); err == nil {
		if rows, _ := data.X.Dims(); data.Y == nil {
			data.Y = make([]float64, rows)
		}
		b.keep(writeLIBSVM(path, data))
	}
	return path
}

// shape describes generated classification data: a sparse linear rule, with a tenth of the labels drawn at random.
type shape struct {
	name                        string
	rows, cols, perRow, classes int
	// decades is the range of the features' scales.
	decades float64
}

func (s shape) generate() (*datasets.Dataset, error) {
	rng := rand.New(rand.NewPCG(1, 2))
	rule, scales := make([]float64, s.cols*s.classes), make([]float64, s.cols)
	for j := range scales {
		scales[j] = math.Pow(10, s.decades*(rng.Float64()-0.5))
		for m := 0; m < s.classes && j < 20+s.cols/20; m++ {
			rule[j*s.classes+m] = rng.NormFloat64()
		}
	}
	var x operator.Builder
	labels := make([]float64, s.rows)
	for i := range labels {
		columns, scores := make([]int, s.perRow), make([]float64, s.classes)
		for p := range columns {
			// In sparse data a few features are common and most are rare, as words are.
			if columns[p] = p; s.perRow < s.cols {
				columns[p] = int(math.Pow(float64(s.cols), rng.Float64())) - 1
			}
		}
		slices.Sort(columns)
		for _, j := range slices.Compact(columns) {
			v := rng.NormFloat64()
			x.Add(j, v*scales[j])
			for m := range scores {
				scores[m] += v * rule[j*s.classes+m]
			}
		}
		x.EndRow()
		if labels[i] = float64(slices.Index(scores, slices.Max(scores))); rng.IntN(10) == 0 {
			labels[i] = float64(rng.IntN(s.classes))
		}
	}
	matrix, err := x.Matrix(s.cols)
	if err != nil {
		return nil, err
	}
	return datasets.New(matrix, labels)
}

// faces describes dense data with many classes and few rows of each: shades near one half, with smooth patterns
// for each person and for the light.
type faces struct{ people, pictures, pixels int }

func (f faces) generate() (*datasets.Dataset, error) {
	const patterns = 150
	rng, rows := rand.New(rand.NewPCG(1, 8)), f.people*f.pictures
	basis, looks, labels := mat.NewDense(patterns, f.pixels, nil), mat.NewDense(rows, patterns, nil), make([]float64, rows)
	for p := range patterns {
		phase, person := 2*math.Pi*rng.Float64(), 0.0
		for j := range f.pixels {
			basis.Set(p, j, 0.12*math.Cos(phase+math.Pi*float64((p+1)*j)/float64(f.pixels))/math.Pow(float64(p+1), 0.7))
		}
		for i := range rows {
			if labels[i] = float64(i / f.pictures); i%f.pictures == 0 {
				person = rng.NormFloat64()
			}
			looks.Set(i, p, 0.7*person+0.7*rng.NormFloat64())
		}
	}
	var x mat.Dense
	x.Mul(looks, basis)
	x.Apply(func(_, _ int, v float64) float64 {
		return math.Round(255*min(1, max(0, 0.5+v+0.03*rng.NormFloat64()))) / 255
	}, &x)
	return datasets.New(&x, labels)
}

// gaussianSensing is a random matrix, labelled with its measurements of a signal with a non-zero for every ten rows.
func gaussianSensing(rows, cols int, density float64) (*datasets.Dataset, error) {
	rng := rand.New(rand.NewPCG(1, 3))
	a, measured := mat.NewDense(rows, cols, nil), make([]float64, rows)
	a.Apply(func(int, int, float64) float64 {
		if density < 1 && rng.Float64() >= density {
			return 0
		}
		return rng.NormFloat64()
	}, a)
	for _, j := range rng.Perm(cols)[:rows/10] {
		size := rng.NormFloat64()
		for i := range measured {
			measured[i] += size * a.At(i, j)
		}
	}
	return datasets.New(a, measured)
}

// fashionFolder is where Debian's dataset-fashion-mnist puts its files.
const fashionFolder = "/usr/share/datasets/fashion-mnist"

func fashionMNIST() (*datasets.Dataset, error) {
	const pixels = 784
	images, errImages := readIDX("train-images-idx3-ubyte.gz", 16)
	classes, errClasses := readIDX("train-labels-idx1-ubyte.gz", 8)
	if err := errors.Join(errImages, errClasses); err != nil {
		return nil, err
	}
	var x operator.Builder
	var labels []float64
	for image := range slices.Chunk(images, pixels) {
		for j, shade := range image {
			x.Add(j, float64(shade)/255)
		}
		x.EndRow()
		labels = append(labels, float64(classes[len(labels)]))
	}
	matrix, err := x.Matrix(pixels)
	if err != nil {
		return nil, err
	}
	return datasets.New(matrix, labels)
}

func readIDX(name string, headerBytes int) ([]byte, error) {
	file, err := os.Open(filepath.Join(fashionFolder, name))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	r, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	contents, err := io.ReadAll(r)
	return contents[min(headerBytes, len(contents)):], err
}
