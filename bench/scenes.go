package main

import (
	"errors"
	"fmt"
	"os"
)

type unmixCase struct {
	reference
	Rank   int
	Truth  string
	NFINDR float64 `json:"nfindr_mean_angle_degrees"`
}

func (b *bench) scenes() error {
	for _, c := range b.cases.Unmix {
		args := []string{"unmix", b.path(c.File), "--rank", whole(c.Rank), "--known", b.path(c.Truth)}
		if c.Truth == "" {
			if b.script("peers.py", "spectra", args[1], b.temp("truth.npy")).values == nil {
				continue
			}
			args = append(args[:5], b.temp("truth.npy"), "--transpose")
		}
		got := b.timed("nmf", args...)
		b.check(reference{Name: c.Name}, got, 0)
		atMost(fmt.Sprintf("%s, in %s s, mean spectral angle", c.Name, figure(got.Seconds.Solve)), got.MeanAngle, c.NFINDR)
	}
	news := b.path("classify/news20.svm.bz2")
	timesFaster("20 topics of news20", b.timed("nmf", "topics", news, "--rank", "20").solveTime(), "scikit-learn's NMF", b.script("peers.py", "topics", news, "20").time(), 1)
	return b.refinedTopics()
}

func (b *bench) refinedTopics() error {
	for _, corpus := range []string{"news20.svm.bz2", "dexter.svm.gz", "sector.svm.gz"} {
		path := b.path("classify/" + corpus)
		line := []string{"topics", path, "--rank", "20", "--refine", "10"}
		summary, _, err := execute(b.temp("nmf"), append(line, "--json", "--quiet")...)
		if err = errors.Join(err, os.WriteFile(b.temp("topics.json"), summary, 0o600)); err != nil {
			return err
		}
		theirs := b.script("peers.py", "coherence", path, "20", b.temp("topics.json"))
		atLeast(fmt.Sprintf("%s with --refine 10, coherence %s over scikit-learn's", corpus, figure(theirs.at(2))), theirs.at(2)/theirs.at(1), 0.95)
		timesFaster("Those topics", b.timed("nmf", line...).solveTime(), "scikit-learn's NMF on tf-idf", theirs.time(), 1)
	}
	return nil
}
