package nmf

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

func TestSmallTables(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{
		"zero": "2 0\n0 0\n0 3\n1 1\n", "twice": "1 0\n2 0\n0 1\n1 1\n", "three": "1 0\n0 1\n1 1\n", "scaled": "2 0\n0 4\n1 1\n",
		"negative": "1 2\n3 -1\n", "named": "red,green,both\n1,0,1\n0,1,1\n", "row": "1 1\n",
	})
	anchors := func(line string) []int {
		return testkit.Decode[struct{ Anchors []int }](shell.Run(0, "fit --json "+line)).Anchors
	}
	for _, flags := range []string{"--rank 2", "--noise 0", "--noise 0.01", "", "--rank 2 --method spa"} {
		require.Equal(t, []int{1, 3}, anchors("zero --weights w.csv "+flags), flags)
		require.Contains(t, shell.Read("w.csv"), "\n1,0\n0,0\n0,1\n")
		require.Equal(t, []int{1, 3}, anchors("twice "+flags), flags)
	}
	require.Contains(t, shell.Run(0, "fit three --rank 3").Stderr, "2 anchors suffice")
	require.Regexp(t, `row 2, column 2.*shift`, shell.Run(1, "fit negative").Stderr)
	require.Contains(t, shell.Run(1, "fit three --rank 4").Stderr, "from 1 to 3")
	require.Contains(t, shell.Run(0, "fit named --anchors-from features --rank 2").Stdout, "red, green\n")

	shell.Run(0, "fit scaled --rank 2 -o model.json --weights fit.csv")
	shell.Run(0, "transform model.json scaled -o again.csv")
	require.Equal(t, "anchor_1,anchor_2\n1,0\n0,1\n0.5,0.25\n", shell.Read("fit.csv"))
	require.Equal(t, shell.Read("fit.csv"), shell.Read("again.csv"))
	require.Contains(t, shell.Run(0, "transform model.json row").Stdout, "0.5,0.25")
	require.Equal(t, shell.Read("fit.csv"), shell.Run(0, "fit scaled --rank 2 --weights -").Stdout)
	require.Contains(t, shell.Run(2, "fit scaled --rank 2 --weights - -o -").Stderr, "two results")
}

func TestClpAgrees(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{"data": "5 1 0\n1 4 1\n0 1 6\n2 2 2\n4 3 0\n1 0 3\n"})
	for _, flags := range []string{"--noise 0.1", "--rank 1", "--rank 2 --reduce none"} {
		shell.Run(0, "fit data --write-lp whole.mps "+flags)
		require.InDelta(t, shell.ClpOptimum("whole.mps"), shell.Run(0, "fit data --json --tol 1e-7 "+flags).Summary().Objective, 1e-6, flags)
	}
}
