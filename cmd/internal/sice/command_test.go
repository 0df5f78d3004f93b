package sice

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

func TestGivenCovariances(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{
		"identity": "1 0\n0 1\n", "pair": "a b\n1 .5\n.5 1\n", "singular": "1 1\n1 1\n", "indefinite": "1 2\n2 1\n", "constant": "a,b\n1,7\n2,7\n4,7\n",
	})
	const fit = "fit --covariance --standardize=false --json "
	require.InDelta(t, 1.8, shell.Run(0, fit+"identity --lambda 0.1").Summary().Objective, 1e-12)

	shell.Run(0, fit+"pair --lambda 0.1 -o omega.mtx --edges edges.csv")
	require.Contains(t, shell.Read("omega.mtx"), "1 1 1.13333")
	require.Contains(t, shell.Read("omega.mtx"), "2 1 -0.46666")
	require.Contains(t, shell.Read("edges.csv"), "a,b,0.41176")

	refusal := shell.Run(4, fit+"singular --lambda 0.4")
	require.Equal(t, "infeasible", refusal.Summary().Status)
	require.Regexp(t, `1, 2.*works is 0\.5.*ridge`, refusal.Stderr)
	require.InDelta(t, 1, shell.Run(0, fit+"singular --lambda 0.4 --infeasible relax").Summary().Objective, 1e-9)

	require.Equal(t, "infeasible", shell.Run(4, "path singular --covariance --lambdas 0.6,0.4 --json").Summary().Status)

	empty := shell.Run(0, fit+"pair --lambda 1 --edges none.csv")
	require.Zero(t, empty.Summary().NonZeros)
	require.Contains(t, empty.Stderr, "warning")
	require.Equal(t, "from,to,partial_correlation\n", shell.Read("none.csv"))

	require.Contains(t, shell.Run(0, fit+"indefinite --lambda 0.1").Stderr, "definite")
	require.Regexp(t, `constant.*b|b.*constant`, shell.Run(1, "fit constant --lambda 0.1").Stderr)
}

func TestClpAgreesOnAColumn(t *testing.T) {
	shell := testkit.NewShell(t, nil)
	for _, flags := range []string{"--storage dense", "--storage factored", "--method neighborhood"} {
		line := "fit example:sonar --lambda 0.1 --columns 7 " + flags
		shell.Run(0, line+" --write-lp column.mps")
		require.InEpsilon(t, shell.ClpOptimum("column.mps"), shell.Run(0, line+" --json").Summary().Objective, 1e-6, flags)
	}
}

func TestShardsMergeToTheWhole(t *testing.T) {
	shell := testkit.NewShell(t, nil)
	const fit = "fit example:sonar --lambda 0.2 "
	shell.Run(0, fit+"-o whole.mtx")
	shell.Run(0, fit+"--shard 0/2 -o 0.json --threads 1")
	shell.Run(0, "fit example:sonar --lambda 0.3 --shard 1/2 -o other.json")
	require.Regexp(t, `missing.*1/2.*foreign.*other.json`, shell.Run(1, "merge 0.json other.json -o merged.mtx").Stderr)
	shell.Run(0, fit+"--shard 1/2 -o 1.json")
	require.Contains(t, shell.Run(0, fit+"--shard 1/2 -o 1.json").Stderr, "skipped")
	shell.Run(0, "merge 1.json 0.json -o merged.mtx")
	require.Equal(t, shell.Read("whole.mtx"), shell.Read("merged.mtx"))
	shell.Run(2, fit+"--shard 2/2 -o 2.json")
}

func TestPathEndsAtTheSingleFit(t *testing.T) {
	shell := testkit.NewShell(t, nil)
	path, single := shell.Run(0, "path example:wine --lambda 0.1 --json"), shell.Run(0, "fit example:wine --lambda 0.1 --json")
	require.InEpsilon(t, single.Summary().Objective, path.Summary().Objective, 1e-9)
}

func TestFactoredProgramIsWrittenAsItsFactors(t *testing.T) {
	shell := testkit.NewShell(t, nil)
	written := testkit.Decode[struct{ Rows int }](shell.Run(0, "fit example:sonar --lambda 0.1 --columns 7 --storage factored --write-lp column.mps --json"))
	// The rows are the variables, the samples and the mean.
	require.Equal(t, 60+208+1, written.Rows)
}
