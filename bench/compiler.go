package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/sparselp/sparselp/internal/testkit/spelling"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
)

// cvxpyModels are those of cvxpy_models.py, in the folder tools beside the data.
var cvxpyModels = []string{
	"svm-wide", "svm-multiclass", "svm-group", "svm-fair", "svm-fused", "quantile", "quantiles-not-crossing",
	"chebyshev", "trend", "denoise", "dantzig", "pursuit", "portfolio", "transport",
}

func (b *bench) modelScript() string { return b.path("../tools/cvxpy_models.py") }

// generalPeers are the methods that general.py times, in its order.
var generalPeers = []string{"Clarabel", "HiGHS ipx", "HiGHS simplex"}

// generalPeer names the quickest of those in the picture.
const generalPeer = "HiGHS or Clarabel"

// peerSlack is how far from our objective a peer's may be. At 1e-6 Clarabel is 0.1% off on the trend filter, and still counts.
const peerSlack = 2e-3

// raceGeneral prints a row with solvelp and the quickest peer on an MPS file, and returns their times.
func (b *bench) raceGeneral(name, file string) (ours float64, best timing) {
	got, theirs := b.timed("solvelp", file), b.script("general.py", file, number(b.peerLimit.Seconds()))
	b.check(reference{Name: name}, got, 0)
	best = noTiming
	if len(theirs.values) > 0 || theirs.stopped > 0 {
		best = timing{seconds: b.peerLimit.Seconds()}
	}
	for at, method := range generalPeers {
		seconds, objective := theirs.at(2*at), theirs.at(2*at+1)
		if seconds < best.seconds {
			best = timing{seconds, method}
		}
		if seconds < math.Inf(1) && math.Abs(objective-got.Objective) > peerSlack*(1+math.Abs(objective)) {
			b.fail(name, fmt.Sprintf("the objective is %.10g, and that of %s is %.10g", got.Objective, method, objective))
		}
	}
	ratio := best.seconds / got.solveTime()
	row(name, fmt.Sprintf("%d × %d", got.Structure.Scores+got.Structure.Constraints, got.Structure.Weights), whole(got.Iterations),
		figure(got.megabytes), figure(got.Seconds.Solve), best.show(best.seconds), best.how, best.show(ratio))
	return got.solveTime(), best
}

func generalHeader() {
	header("model", "scores × weights, lifted", "iterations", "peak MB", "seconds", "peer seconds", "peer", "ratio")
}

// compiler solves the programs that CVXPY emits for 14 models.
func (b *bench) compiler() error {
	generalHeader()
	var all comparison
	for _, name := range cvxpyModels {
		if !b.only.MatchString(name) {
			continue
		}
		if _, _, err := execute("python3", b.modelScript(), b.scratch, name); err != nil {
			fmt.Printf("\nNot run: python3 needs CVXPY, highspy, scikit-learn and Pillow, and %s.\n", filepath.Base(b.modelScript()))
			return nil //nolint:nilerr // An absent peer is no fault.
		}
		all.add(b.raceGeneral(name, b.temp(name+".mps")))
	}
	if fmt.Println(); len(all.ratios) > 0 {
		atLeast("Geometric mean of the ratios", geometricMean(all.ratios), 15)
		atLeast("Smallest ratio", slices.Min(all.ratios), 2)
		b.headline(fmt.Sprintf("Models from CVXPY, mean of %d", len(all.ratios)), generalPeer, all)
		b.headline("Models from CVXPY, least gain", generalPeer, comparison{ratios: []float64{slices.Min(all.ratios)}})
	}
	b.besideCommand("svm-wide", "l1svm", "train", b.path("classify/arcene.svm.gz"), "--intercept")
	b.besideCommand("svm-multiclass", "l1svm", "train", b.path("embeddable/digits.svm.gz"))
	return nil
}

// besideCommand compares a model of CVXPY's with the command that fits the same.
func (b *bench) besideCommand(name, command string, args ...string) {
	if !b.only.MatchString(name) {
		return
	}
	got, own := b.timed("solvelp", b.temp(name+".mps")), b.timed(command, append(args, "--tol", "1e-6")...)
	atMost(fmt.Sprintf("%s, %s s over the %s s of %s", name, figure(got.Seconds.Solve), figure(own.Seconds.Solve), command), got.Seconds.Solve/own.Seconds.Solve, 3)
}

// spellings solves every kind of generated model, tall and wide, each in a spelling of its own, shuffled and scaled.
func (b *bench) spellings() error {
	generalHeader()
	var all comparison
	for kind := range spelling.Kinds {
		for at, shape := range []struct {
			samples, features int
			density           float64
		}{{12_000, 30, 1}, {150, 2000, 1}} {
			model := spelling.Model{Kind: kind, Seed: 1 + 2*at, Samples: shape.samples, Features: shape.features, Density: shape.density, Extra: kind%2 == 0}
			if kind == spelling.Dantzig {
				model.Features = min(model.Features, 800)
			}
			name := fmt.Sprintf("%v, %d × %d", kind, model.Samples, model.Features)
			// With no penalty a wide model fits exactly, and a tall Dantzig selector is tiny.
			trivial := at == 1 && slices.Contains([]spelling.Kind{spelling.Quantile, spelling.Chebyshev, spelling.Largest}, kind) || at == 0 && kind == spelling.Dantzig
			if trivial || !b.only.MatchString(name) {
				continue
			}
			random := rand.New(rand.NewPCG(uint64(kind), uint64(at)))
			p, err := model.Write(&spelling.Writer{Random: random, Style: 1 + 2*int(kind) + at})
			if err != nil {
				return err
			}
			all.add(b.raceGeneral(name, b.written(spelling.Scramble(p, random, 1))))
		}
	}
	if fmt.Println(); len(all.ratios) > 0 {
		fmt.Printf("- Geometric mean of the ratios: %s\n", figure(geometricMean(all.ratios)))
		atLeast("Smallest ratio", slices.Min(all.ratios), 2)
	}
	return nil
}

// written writes a problem to the scratch folder as MPS, and returns its path.
func (b *bench) written(p *lp.Problem, err error) string {
	path := b.temp("written.mps")
	if b.keep(err); err != nil {
		return path
	}
	file, err := os.Create(path)
	if b.keep(err); err == nil {
		b.keep(errors.Join(mps.Write(file, &mps.Model{Problem: p}), file.Close()))
	}
	return path
}
