package quantile

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func unequalVariances(rows int) string {
	rng, text := testkit.Rand(3), []byte("a,b,kind,y\n")
	for i := range rows {
		a, b := 3*rng.Float64(), rng.NormFloat64()
		text = fmt.Appendf(text, "%.6f,%.6f,%c,%.6f\n", a, b, "pppqr"[i%5], a-b+float64(i%5)+(1+a)*rng.NormFloat64())
	}
	return string(text)
}

func TestTheSandwichIsQuantregs(t *testing.T) {
	const script = `fit <- quantreg::rq(y ~ ., c(0.1, 0.5, 0.77), read.csv("t.csv"))
for (one in suppressWarnings(summary(fit, se = "nid"))) cat(one$coefficients[, 2], "")`
	sh := testkit.NewShell(t, map[string]string{"t.csv": unequalVariances(1203)})
	if sh.Outside("Rscript", "-e", `cat(requireNamespace("quantreg", quietly = TRUE))`) != "TRUE" {
		t.Skip("R lacks the package quantreg")
	}
	want := strings.Fields(sh.Outside("Rscript", "-e", "options(warn = -1)\n"+script))
	got := testkit.Decode[errorsSummary](sh.Run(0, "train t.csv --quantile 0.1,0.5,0.77 --se nid --json")).Coefficients
	require.Len(t, got, len(want))
	for at, c := range got {
		theirs, err := strconv.ParseFloat(want[at], 64)
		require.NoError(t, err)
		require.InEpsilon(t, theirs, *c.StdError, 0.03, "%s at %g", c.Name, c.Quantile)
	}
}

func TestErrorsReachTheFileAndTheReport(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"t.csv": unequalVariances(200)})
	const line = "train t.csv --quantile 0.25,0.75 --se boot --resamples 40 --level 0.9 "
	sh.Run(0, line+"-o one.json --threads 1 --report r.html")
	sh.Run(0, line+"-o two.json --threads 2")
	require.JSONEq(t, sh.Read("one.json"), sh.Read("two.json"))
	require.Regexp(t, `(?s)90% interval, by 40 resamples.*\(intercept\).*kind=r`, sh.Run(0, "inspect one.json").Stdout)
	require.Contains(t, sh.Read("r.html"), "with its 90% interval")
	for flags, remedy := range map[string]string{
		"--se nid --lambda 1": "lambda 0", "--se nid --groups kind": "--se boot", "--resamples 9": "--se boot", "--se boot --increasing a": "without those flags",
	} {
		require.Contains(t, sh.Run(2, "train t.csv "+flags).Stderr, remedy)
	}
}

func TestStructuredProgramsHaveClpsOptimum(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"t.csv": unequalVariances(80), "groups": "a,x\nb,x\n"})
	for _, flags := range []string{
		"--penalty group --lambda 3", "--feature-groups groups --lambda 3 --scale standard", "--fused 2", "--increasing b --decreasing a",
		"--non-crossing --quantile 0.45,0.5,0.55", "--non-crossing --quantile 0.45,0.5 --penalty group --lambda 1 --increasing b",
	} {
		sh.Run(0, "train t.csv --write-lp q.mps "+flags)
		require.InEpsilon(t, sh.ClpOptimum("q.mps"), sh.Run(0, "train t.csv --json --tol 1e-7 "+flags).Summary().Objective, 1e-6, flags)
	}
}

func TestOnlyCrossingFitsAreSorted(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"t.csv": unequalVariances(60)})
	const line = "train t.csv --quantile 0.4,0.45,0.5,0.55 -o m.json "
	sh.Run(0, line)
	require.Contains(t, sh.Run(0, "predict m.json t.csv").Stderr, "--non-crossing")
	sh.Run(0, line+"--non-crossing")
	require.NotContains(t, sh.Run(0, "predict m.json t.csv").Stderr, "--non-crossing")
}
