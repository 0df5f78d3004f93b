package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
)

func (b *bench) tall() error {
	const rows, cols = 2_000_000, 28
	path := b.temp("tall.npy")
	megabytes, err := writeTall(path, rows, cols)
	if err != nil {
		return err
	}
	numpy := b.script("peers.py", "tall", path)
	fmt.Printf("The file has %s MB. NumPy loads and converts it in %s s, and forms X·w in %s s.\n\n", figure(megabytes), figure(numpy.at(0)), figure(numpy.at(1)))
	header("command", "seconds to read", "to solve", "peak MB")
	svm, regression := b.timed("l1svm", "train", path), b.timed("quantile", "train", path, "--label", "1")
	for at, got := range []result{svm, regression} {
		name := []string{"l1svm", "quantile"}[at]
		b.check(reference{Name: name}, got, 0)
		row(name, figure(got.Seconds.Read), figure(got.Seconds.Solve), figure(got.megabytes))
	}
	fmt.Println()
	atMost("Reading over NumPy's", svm.Seconds.Read/numpy.at(0), 5)
	atMost("The SVM in products", svm.Seconds.Solve/numpy.at(1), 100)
	atMost("Peak memory over the file", max(svm.megabytes, regression.megabytes)/megabytes, 2.5)
	return nil
}

// writeTall writes float32 features and a last column with two classes that overlap widely.
func writeTall(path string, rows, cols int) (megabytes float64, err error) {
	const headerBytes = 118
	contents := fmt.Appendf(make([]byte, 0, 128+4*rows*(cols+1)), "\x93NUMPY\x01\x00%c\x00%-*s\n", headerBytes, headerBytes-1,
		fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d), }", rows, cols+1))
	add := func(v float64) { contents = binary.LittleEndian.AppendUint32(contents, math.Float32bits(float32(v))) }
	rng := rand.New(rand.NewPCG(1, 5))
	for range rows {
		score := 4 * rng.NormFloat64()
		for j := range cols {
			x := rng.NormFloat64()
			score += x * math.Cos(float64(j))
			add(x)
		}
		add(math.Copysign(1, score))
	}
	return float64(len(contents)) / 1e6, os.WriteFile(path, contents, 0o600)
}
