package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

type validated struct {
	Objective float64
	TestLoss  float64 `json:"test_loss"`
	CV        struct {
		Score float64 `json:"chosen_score"`
	}
}

func validate(sh *testkit.Shell, line string) validated {
	return testkit.Decode[validated](sh.Run(0, line+" --json"))
}

func TestColumnsWithoutARoleNameTheirFlag(t *testing.T) {
	sh := withTables(t, nil)
	for line, wanted := range map[string][]string{
		"l1svm train visits.csv --cv 5":   {"warning", "--groups patient"},
		"quantile train dated.csv":        {"note", "--dates date", "--time date"},
		"quantile train dated.csv --cv 3": {"warning", "--time date tests"},
		"quantile train panel.csv":        {"12 values in 72 rows", "--categorical id", "--groups id"},
		"quantile train panel.csv --cv 3": {"--time year"},
		"sice fit correlations.csv":       {"warning", "--covariance"},
		"sice fit id-and-date.csv":        {`"date" holds dates`, "among 4 variables"},
	} {
		out := sh.Run(0, line)
		for _, want := range wanted {
			assert.Contains(t, out.Stderr+out.Stdout, want, line)
		}
	}
	for _, line := range []string{
		"l1svm train visits.csv", "l1svm train visits.csv --cv 5 --groups patient", "quantile train panel.csv --groups id",
		"quantile train dated.csv --cv 3 --time date", "sice fit correlations.csv --covariance --lambda 0.1",
		"l1svm train example:wine --cv 3 --intercept --scale standard", "erm train example:digits --loss squared --cv 3 --intercept",
	} {
		assert.Empty(t, sh.Run(0, line+" --quiet").Stderr, line)
	}
}

func TestGroupsUndoAFlatteringValidation(t *testing.T) {
	sh := withTables(t, nil)
	byColumn := validate(sh, "l1svm train visits.csv --cv 5 --groups patient")
	assert.InDelta(t, 0.5, byColumn.CV.Score, 0.1)
	var ids strings.Builder
	for line := range strings.Lines(sh.Read("visits.csv")) {
		id, _, _ := strings.Cut(line, ",")
		ids.WriteString(id + "\n")
	}
	for _, text := range []string{ids.String(), strings.ReplaceAll(ids.String(), "P", "")} {
		require.NoError(t, os.WriteFile(sh.Path("ids"), []byte(text), 0o600))
		assert.Equal(t, byColumn, validate(sh, "l1svm train visits.csv --cv 5 --drop patient --groups ids"))
	}
	assert.InEpsilon(t, 6.377275, validate(sh, "quantile train panel.csv --categorical id").Objective, 1e-4)
}

func TestDatesGiveATrendAndAnOrder(t *testing.T) {
	sh := withTables(t, nil)
	trend := validate(sh, "quantile train dated.csv --dates date --test dated.test.csv")
	assert.InEpsilon(t, 158.98637, trend.Objective, 1e-4)
	assert.InDelta(t, 2.01, trend.TestLoss, 0.01)
	assert.Less(t, validate(sh, "quantile train dated.csv --dates date --time date --cv 3 --test dated.test.csv").TestLoss, 2.5)
	for _, command := range []string{"quantile train", "erm train --loss squared"} {
		inTime := validate(sh, command+" dated.csv --cv 3 --time date")
		assert.Equal(t, inTime, validate(sh, command+" dated.csv --cv 3 --time rows"))
		assert.Greater(t, inTime.CV.Score, validate(sh, command+" dated.csv --cv 3").CV.Score, "the future is harder to predict")
	}
}

func TestRowsOfWeightZeroLeaveNoTrace(t *testing.T) {
	sh := withTables(t, nil)
	rows := strings.SplitAfter(sh.Read("zero-weights.csv"), "\n")
	kept := rows[0]
	for i, weight := range strings.Fields(sh.Read("zero-weights.txt")) {
		if weight != "0" {
			kept += rows[i+1]
		}
	}
	require.NoError(t, os.WriteFile(sh.Path("kept.csv"), []byte(kept), 0o600))
	const weighted = "quantile train zero-weights.csv --sample-weights zero-weights.txt --missing mean"
	assert.InEpsilon(t, 14.15151, validate(sh, weighted).Objective, 1e-4)

	const scaled = " --scale maxabs --lambda 0.5 --tol 1e-9"
	assert.InEpsilon(t, validate(sh, "quantile train kept.csv --missing mean -o want"+scaled).Objective, validate(sh, weighted+" -o got"+scaled).Objective, 1e-7)
	type model struct {
		Encoding struct{ Means []float64 }
		Features []struct{ Scale, Spread float64 }
	}
	var want, got model
	require.NoError(t, json.Unmarshal([]byte(sh.Read("want")), &want))
	require.NoError(t, json.Unmarshal([]byte(sh.Read("got")), &got))
	require.NotEmpty(t, want.Features)
	assert.Equal(t, want, got)
}

func TestARareClassGetsAdviceThatWorks(t *testing.T) {
	rng, text := testkit.Rand(1), "x,z,label\n"
	for i := range 300 {
		rare := i / 285
		text += fmt.Sprintf("%.3f,%.3f,%d\n", rng.NormFloat64()+float64(rare), rng.NormFloat64(), rare)
	}
	sh := testkit.NewShell(t, map[string]string{"rare.csv": text})
	const train = "l1svm train rare.csv --intercept --cv 5 --quiet"
	advice := sh.Run(0, train).Stderr
	assert.Contains(t, advice, "--class-weight balanced")
	assert.Equal(t, 1, strings.Count(advice, "warning"))
	assert.Empty(t, sh.Run(0, train+" --class-weight balanced").Stderr)
	assert.Contains(t, sh.Run(0, "erm train rare.csv --cv 5").Stderr, "--score auc")
}
