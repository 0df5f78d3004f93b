package erm

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

const samples = "1 1:1 2:0.5\n1 1:2 3:-1\n-1 1:-1 2:1\n-1 2:2 3:1\n1 2:1\n-1\n"

func TestProbabilitiesAreThoseOfLIBLINEAR(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"data": samples})
	sh.Outside("liblinear-train", "-s", "0", "-e", "1e-9", "data", "theirs")
	sh.Outside("liblinear-predict", "-b", "1", "data", "theirs", "chances")
	theirs := strings.Split(sh.Read("chances"), "\n")
	require.Equal(t, "labels 1 -1", theirs[0])
	for _, side := range []string{"primal", "dual"} {
		require.Equal(t, side, testkit.Decode[trainSummary](sh.Run(0, "train data --tol 1e-12 --json -o model --side", side)).Side)
		ours := testkit.Decode[cli.Predictions](sh.Run(0, "predict model data --probabilities --json"))
		for i, chances := range ours.Probabilities {
			want, err := strconv.ParseFloat(strings.Fields(theirs[1+i])[1], 64)
			require.NoError(t, err)
			require.InDelta(t, want, chances[1], 1e-5)
		}
	}
}

func TestFaceOffRegressionAndRefusals(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"data": samples})
	require.InDelta(t, 1.25*2+5*2+2*2+5*2+1, float64(testkit.Decode[costs](sh.Run(0, "faceoff data --lambda 1/n")).CDual), 1e-12)
	sh.Run(0, "train example:wine --loss squared --lambda 10 --tol 1e-2 -o model")
	require.Contains(t, sh.Run(0, "predict model example:wine -o values").Stdout, "mean squared")
	require.Len(t, testkit.Decode[struct{ Values []float64 }](sh.Run(0, "predict model example:wine --json")).Values, 178)
	require.Contains(t, sh.Run(1, "predict model example:wine --probabilities").Stderr, "--loss logistic")
	require.Contains(t, sh.Run(1, "train example:wine").Stderr, "3 classes")
}
