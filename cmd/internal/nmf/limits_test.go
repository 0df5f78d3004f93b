package nmf

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// A pass over every cell of this matrix would take minutes, and no time limit could stop it.
func TestAHugeEmptyMatrixCostsOnlyItsEntries(t *testing.T) {
	testkit.SkipSlow(t)
	sh := testkit.NewShell(t, map[string]string{"huge.mtx": "%%MatrixMarket matrix coordinate real general\n200000 200000 3\n1 1 1\n2 2 1\n3 3 1\n"})
	require.Equal(t, []int{1, 2, 3}, testkit.Decode[struct{ Anchors []int }](sh.Run(0, "fit huge.mtx --json")).Anchors)
	require.Equal(t, "limit", sh.Run(3, "fit huge.mtx --rank 2 --time-limit 1ns --json").Summary().Status)
}

func TestEveryJobThatIsStoppedWritesWhatItHas(t *testing.T) {
	for _, job := range []string{"fit", "path", "unmix", "topics"} {
		for _, method := range []string{"lp", "spa"} {
			sh, line := testkit.NewShell(t, nil), job+" example:sonar --rank 3 --time-limit 1ns -o result --method "+method
			out := sh.Run(3, line)
			require.Regexp(t, `status +limit`, out.Stdout, line)
			require.NotContains(t, out.Stderr, "fewer than the rank", line)
			require.NotEmpty(t, sh.Read("result"), line)
		}
	}
}

func TestArraysAreNotWrittenUnderAnotherFormatsName(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"kept.mat": "kept"})
	for _, flag := range []string{"-o", "--spectra", "--abundances"} {
		require.Contains(t, sh.Run(2, "unmix example:sonar --rank 2 "+flag+" kept.mat").Stderr, ".npy or .csv")
	}
	require.Equal(t, "kept", sh.Read("kept.mat"))
}
