package bp

import (
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

func indices(text string) (first []string) {
	for line := range strings.Lines(text) {
		first = append(first, strings.Split(line, ",")[0])
	}
	return first
}

func TestGenerateThenRecover(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	sh.Run(0, "generate --length 256 --measurements 64 --sparsity 6 --transform dct -o trial")
	ours := sh.Run(0, "recover trial.csv --transform dct --length 256 -o x.csv --json").Summary()
	require.Equal(t, 6, ours.NonZeros)
	require.Equal(t, indices(sh.Read("trial.signal.csv")), indices(sh.Read("x.csv")))
	require.Contains(t, sh.Run(2, "recover trial.csv").Stderr, "--transform")
	require.Contains(t, sh.Run(1, "recover trial.csv --transform hadamard --length 300").Stderr, "512")

	for _, flags := range []string{"", "--noise 0.1", "--noise 2 --noise-norm l1 --nonnegative"} {
		line := "recover trial.csv --transform dct --length 256 --tol 1e-7 " + flags
		sh.Run(0, line+" --write-lp bp.mps")
		require.InEpsilon(t, sh.ClpOptimum("bp.mps"), sh.Run(0, line+" --json").Summary().Objective, 1e-6)
	}
}

func TestExplicitMatricesInEachForm(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{
		"A": "1 0 1\n0 1 1\n", "b": "1\n1\n", "rows.svm": "1 1:1 4:1\n1 2:1 4:1\n", "rows.csv": "a,b,c,y\n1,0,1,1\n0,1,1,1\n",
		"weights": "1\n1\n3\n", "clash.svm": "1 1:1\n2 1:1\n",
	})
	for line, want := range map[string][]string{
		"b --matrix A": {"index", "2"}, "rows.csv": {"index", "2"}, "rows.svm": {"index", "3"}, "b --matrix A --weights weights": {"index", "0", "1"},
	} {
		require.Equal(t, want, indices(sh.Run(0, "recover -o - "+line).Stdout), line)
	}
	require.Contains(t, sh.Run(4, "recover clash.svm").Stderr, "--noise")
	require.Contains(t, sh.Run(1, "recover weights --matrix A").Stderr, "3 measurements for the 2 rows")
}

func TestDemosRecoverWhatTheyPlant(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	require.True(t, testkit.Decode[demoSummary](sh.Run(0, "demo --json")).SameSupport)
	testkit.SkipSlow(t)
	require.Less(t, testkit.Decode[demoSummary](sh.Run(0, "demo --json --picture p.png")).RelativeError, 1e-8)
	sheet, err := png.Decode(strings.NewReader(sh.Read("p.png")))
	require.NoError(t, err)
	require.Equal(t, sheet.At(180, 50), sheet.At(180+2*(zoom*side+gutter), 50))
}
