package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/internal/linalg/transform"
)

// pictures sets the shifted DCT beside biharmonic inpainting on scikit-image's photographs, and recovers the phantom.
func (b *bench) pictures() error {
	header("photograph", "mask", "dB", "biharmonic dB", "seconds", "biharmonic seconds")
	gains, slowest := map[string][]float64{}, 0.0
	titles := map[string]string{"third": "Inpainting from a third of the pixels", "scratches": "Inpainting scratches"}
	for _, mask := range []string{"third", "scratches"} {
		var all comparison
		for _, name := range []string{"camera", "astronaut", "coins", "chelsea", "coffee", "rocket", "brick"} {
			if !b.only.MatchString(name) {
				continue
			}
			theirs := b.script("pictures.py", name, mask, b.temp("photo.png"), b.temp("mask.png"))
			if theirs.values == nil {
				continue
			}
			got := b.timed("bp", "inpaint", b.temp("photo.png"), "--mask", b.temp("mask.png"), "--basis", "shifted-dct", "--reweight", "2", "--tol", "1e-2", "-o", b.temp("whole.png"))
			b.check(reference{Name: name}, got, 0)
			ours, err := decibels(b.temp("whole.png"), b.temp("photo.png"))
			if err != nil {
				return err
			}
			if gains[mask] = append(gains[mask], ours-theirs.at(1)); mask == "third" {
				slowest = max(slowest, got.Seconds.Solve/theirs.at(0))
			}
			row(name, mask, figure(ours), figure(theirs.at(1)), figure(got.Seconds.Solve), figure(theirs.at(0)))
			all.add(got.solveTime(), theirs.time())
		}
		b.headline(fmt.Sprintf("%s, mean of %d", titles[mask], len(all.ratios)), "scikit-image", all)
	}
	fmt.Println()
	atLeast("Mean gain in dB with a third of the pixels", stat.Mean(gains["third"], nil), 0.5)
	atLeast("Mean gain in dB with scratches", stat.Mean(gains["scratches"], nil), 0.5)
	atMost("Largest time over biharmonic's, with a third", slowest, 3)
	return b.phantom()
}

// decibels returns the peak signal-to-noise ratio of one grey picture against another.
func decibels(path, truth string) (float64, error) {
	want, errWant := readGrey(truth)
	got, errGot := readGrey(path)
	if err := errors.Join(errWant, errGot); err != nil {
		return 0, err
	}
	return 20 * math.Log10(255*math.Sqrt(float64(len(want)))/floats.Distance(got, want, 2)), nil
}

func (b *bench) phantom() error {
	const side = 256
	each := b.transformTime(side*side, transform.NewPlane(side, side, nil, transform.NewFourier).Forward)
	for _, tolerance := range []string{"1e-6", "1e-3"} {
		out, _, err := execute(b.temp("bp"), "demo", "--phantom", "--tol", tolerance, "--json", "--quiet")
		var got result
		if err = errors.Join(err, json.Unmarshal(out, &got)); err != nil {
			return err
		}
		atLeast("The phantom from 22 lines to "+tolerance+", in dB", got.PSNR, 80)
		atMost(fmt.Sprintf("Its %s s, in real transforms of %s ms", figure(got.Seconds.Solve), figure(1e3*each)), got.solveTime()/each, 2000)
	}
	return nil
}
