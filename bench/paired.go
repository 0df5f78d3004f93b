package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/datasets"
)

// pairedCase is a command line that writes a result.
type pairedCase struct {
	name string
	line []string
}

// paired runs each case with the commands of another build and with these, in turn, so that the
// machine's drift falls on both alike. A change that only moves code keeps bytes and iterations.
func (b *bench) paired() error {
	if b.against == "" {
		fmt.Println("Not run: -against names no other build.")
		return nil
	}
	header("case", "their iterations", "ours", "their result", "ours", "their seconds", "ours", "ratio")
	var ratios, noticeable []float64
	for _, c := range b.pairedCases() {
		if !b.only.MatchString(c.name) {
			continue
		}
		runs, err := b.alternate(c.line)
		if err != nil {
			return err
		}
		theirs, ours := runs[0], runs[1]
		if ours.Status != theirs.Status {
			b.fail(c.name, fmt.Sprintf("the status was %s and is %s", theirs.Status, ours.Status))
		}
		if ours.digest == theirs.digest {
			ours.digest = "same"
		}
		ratios = append(ratios, ours.Seconds.Solve/theirs.Seconds.Solve)
		if theirs.Seconds.Solve > 0.05 {
			noticeable = append(noticeable, ratios[len(ratios)-1])
		}
		row(c.name, whole(theirs.Iterations), whole(ours.Iterations), theirs.digest, ours.digest,
			figure(theirs.Seconds.Solve), figure(ours.Seconds.Solve), figure(ratios[len(ratios)-1]))
	}
	if len(ratios) > 0 {
		fmt.Printf("\n- Geometric mean of the ratios: %s\n", figure(geometricMean(ratios)))
	}
	if len(noticeable) > 0 {
		atMost("Largest ratio over 50 ms", slices.Max(noticeable), 1.2)
	}
	return nil
}

// pairedRun is a result with the first digits of its file's SHA-256.
type pairedRun struct {
	result
	digest string
}

// pairedSeconds is spent on each case beyond -runs, so that the shortest cases get the most runs.
const pairedSeconds = 0.2

// alternate returns the quickest run of each build. Noise only ever adds time.
func (b *bench) alternate(line []string) (best [2]pairedRun, err error) {
	output, spent := b.temp("paired.out"), 0.0
	for run := 0; run < b.runs || spent < pairedSeconds*float64(b.runs); run++ {
		for side, folder := range []string{b.against, b.scratch} {
			if err := os.WriteFile(output, nil, 0o600); err != nil {
				return best, err
			}
			got, err := summarise(filepath.Join(folder, line[0]), slices.Concat(line[1:], []string{"-o", output}))
			if err != nil {
				return best, err
			}
			written, err := os.ReadFile(output)
			if err != nil {
				return best, err
			}
			spent += got.wall
			if run == 0 || got.Seconds.Solve < best[side].Seconds.Solve {
				best[side] = pairedRun{got, fmt.Sprintf("%.4x", sha256.Sum256(written))}
			}
		}
	}
	return best, nil
}

func (b *bench) pairedCases() (list []pairedCase) {
	add := func(name, file, line string, more ...string) {
		words := strings.Fields(line)
		list = append(list, pairedCase{words[0] + " " + name, slices.Concat(words, []string{b.path(file)}, more)})
	}
	for _, c := range b.cases.SVM {
		tolerance := 1e-6
		if c.Suite == "large" {
			tolerance = 1e-3
		}
		add(c.Name, c.File, "l1svm train", "--lambda", number(c.Lambda), "--tol", number(tolerance))
	}
	for _, solver := range []string{"alcd-primal", "alcd-dual", "lpadmm", "ipm-sketch", "simplex"} {
		add("colon by "+solver, "classify/colon.svm.gz", "l1svm train --tol 1e-3 --solver "+solver)
	}
	for _, name := range []string{"dna", "arcene"} {
		add("path, "+name, "classify/"+name+".svm.gz", "l1svm path")
	}
	for _, c := range b.cases.Quantile {
		add(c.Name, c.File, "quantile train --tol 1e-6", "--quantile", number(c.Quantile))
	}
	for _, c := range b.cases.SICE {
		add(c.Name, c.File, "sice fit --tol 1e-6", "--lambda", number(c.Lambda), "--ridge", number(c.Ridge))
	}
	add("path, sonar", "embeddable/sonar.csv.gz", "sice path")
	for _, c := range b.cases.NMF {
		if c.Rank > 0 {
			add(c.Name, c.File, "nmf fit", "--rank", whole(c.Rank))
		} else {
			add(c.Name, c.File, "nmf fit --tol 1e-6", "--noise", number(c.Noise))
		}
	}
	if b.only.MatchString("nmf jasper at rank 12") {
		// The first release reads no MATLAB files.
		pixels, err := datasets.Load(context.Background(), b.path("matrix/jasper.mat"), datasets.Options{Labels: datasets.Unlabelled, Orientation: datasets.SamplesInColumns})
		list = append(list, pairedCase{"nmf jasper at rank 12", []string{"nmf", "fit", b.stored(pixels, err), "--rank", "12"}})
	}
	for _, c := range b.cases.BP {
		add(c.Name, c.File, "bp recover --transform hadamard --tol 1e-6", "--length", whole(c.Length))
	}
	for _, name := range []string{"w8a", "dorothea"} {
		add(name, "classify/"+name+".svm.gz", "erm train")
	}
	for _, name := range []string{"80bau3b", "d2q06c", "fit2p", "greenbea", "pilot4", "truss"} {
		add(name, "netlib/"+name+".mps.gz", "solvelp")
	}
	for at, c := range b.generatedCases() {
		if name := "generated: " + c.name; b.only.MatchString(name) && c.command != "bp" {
			// The next case would write to the same file.
			args, own := c.args(1), b.temp("paired"+strconv.Itoa(at))
			b.keep(os.Rename(args[1], own))
			list = append(list, pairedCase{name, slices.Concat([]string{c.command, args[0], own}, args[2:])})
		}
	}
	return list
}
