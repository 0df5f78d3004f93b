package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/transform"
)

type inpaintCase struct {
	reference
	Mask string
}

func (b *bench) signals() error {
	for _, c := range b.cases.Inpaint {
		if b.only.MatchString(c.Name) {
			b.keep(b.inpaint(c))
		}
	}
	const length, measurements, nonZeros, deviation = 1 << 16, 1 << 14, 1000, 0.05
	rng, rows := rand.New(rand.NewPCG(1, 6)), rand.New(rand.NewPCG(1, 7)).Perm(length)[:measurements]
	compressible, spikes, noise := make([]float64, length), make([]float64, length), make([]float64, measurements)
	for rank, j := range rng.Perm(length) {
		compressible[j] = math.Copysign(1/float64(rank+1), rng.NormFloat64())
		if rank < nonZeros {
			spikes[j] = math.Copysign(math.Pow(100, rng.Float64()), compressible[j])
		}
	}
	for i := range noise {
		noise[i] = deviation * rng.NormFloat64()
	}
	fmt.Println()
	header("length 65,536, a quarter measured by DCT", "iterations", "seconds", "dB")
	for _, c := range []struct {
		name          string
		signal, noise []float64
		flags         []string
	}{
		{"compressible", compressible, make([]float64, measurements), nil},
		{"noisy, `--sigma`", spikes, noise, []string{"--sigma", number(deviation)}},
		{"noisy, ℓ∞ bound", spikes, noise, []string{"--noise", number(floats.Norm(noise, math.Inf(1)))}},
		{"noisy, ℓ₁ bound", spikes, noise, []string{"--noise-norm", "l1", "--noise", number(floats.Norm(noise, 1))}},
	} {
		if !b.only.MatchString(c.name) {
			continue
		}
		spectrum, text := slices.Clone(c.signal), []byte("row,value\n")
		cosine := transform.NewCosine(length, nil)
		cosine.Forward(spectrum)
		for i, row := range rows {
			text = fmt.Appendf(text, "%d,%g\n", row, cosine.Scale()*spectrum[row]+c.noise[i])
		}
		b.keep(os.WriteFile(b.temp("measured.csv"), text, 0o600))
		got := b.timed("bp", append([]string{"recover", b.temp("measured.csv"), "--transform", "dct", "--length", whole(length), "--signal", b.temp("signal.npy")}, c.flags...)...)
		b.check(reference{Name: c.name}, got, 0)
		recovered, err := datasets.LoadVector(context.Background(), b.temp("signal.npy"), datasets.Options{})
		if err != nil {
			return err
		}
		row(c.name, whole(got.Iterations), figure(got.Seconds.Solve), figure(20*math.Log10(floats.Norm(c.signal, 2)/floats.Distance(recovered, c.signal, 2))))
	}
	expectedError := nonZeros * deviation * deviation * length / (measurements - nonZeros)
	fmt.Printf("\n- Least squares on the true support is expected to give %s dB.\n", figure(10*math.Log10(floats.Dot(spikes, spikes)/expectedError)))
	return nil
}

func (b *bench) inpaint(c inpaintCase) error {
	got := b.timed("bp", "inpaint", b.path(c.File), "--mask", b.path(c.Mask), "--tol", "1e-3", "-o", b.temp("whole.png"))
	b.check(c.reference, got, 1e-3)
	want, errWant := readGrey(b.path(c.File))
	ours, errOurs := decibels(b.temp("whole.png"), b.path(c.File))
	if err := errors.Join(errWant, errOurs); err != nil {
		return err
	}
	side := int(math.Sqrt(float64(len(want))))
	each := b.transformTime(len(want), transform.NewPlane(side, side, nil, transform.NewCosine).Forward)
	atMost(fmt.Sprintf("%s to 1e-3, in %d iterations, in transforms of %s ms", c.Name, got.Iterations, figure(1e3*each)), got.Seconds.Solve/each, 2500)
	atLeast("Its peak signal-to-noise ratio in dB", ours, 24.3)
	timesFaster(c.Name, got.Seconds.Solve, "SPGL1", b.script("peers.py", "inpaint", b.path(c.File), b.path(c.Mask)).time(), 20)
	return nil
}

func readGrey(path string) (shades []float64, err error) {
	contents, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	picture, err := png.Decode(bytes.NewReader(contents))
	if err != nil {
		return nil, err
	}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			shade, _, _, _ := picture.At(x, y).RGBA()
			shades = append(shades, float64(shade>>8))
		}
	}
	return shades, nil
}
