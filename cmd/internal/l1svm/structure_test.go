package l1svm

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/svm"
)

func TestStructuredProgramsHaveClpsOptimum(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"two": digits(t, 2), "four": digits(t, 4), "groups": "x\nx\nx\ny\ny\nz\nz\nz\nz\nu\nv\nw\nw\n"})
	for _, flags := range []string{
		"four --penalty group --lambda 30", "four --fused 5 --lambda 5 --intercept", "two --increasing 20-30 --decreasing 37 --lambda 10",
		"example:wine --feature-groups groups --scale standard --intercept --lambda 5", "example:wine --penalty group --fused 1 --class-weight balanced",
	} {
		sh.Run(0, "train --write-lp p.mps "+flags)
		require.InEpsilon(t, sh.ClpOptimum("p.mps"), sh.Run(0, "train --json --tol 1e-7 "+flags).Summary().Objective, 1e-6, flags)
	}
}

func TestGroupsLeaveOutWholeFeatures(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	const line = " example:wine --penalty group --scale standard --intercept "
	sh.Run(0, "train"+line+"--cv 4 --max-features 6 -o m.json --report r.html")
	model, err := svm.Load(sh.Path("m.json"))
	require.NoError(t, err)
	require.LessOrEqual(t, len(model.Features()), 6)
	require.Equal(t, 13, model.Structure().Groups)
	require.Regexp(t, `accuracy +9\d`, sh.Run(0, "predict m.json example:wine").Stderr)

	points := testkit.Decode[struct{ Path []struct{ Features int } }](sh.Run(0, "path"+line+"--json")).Path
	require.Zero(t, points[0].Features)
	require.Positive(t, points[1].Features)
}

func TestContradictoryStructureNamesItsRemedy(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"t.csv": "a,b,y\n1,2,u\n2,1,v\n0,3,u\n", "short": "x\n", "groups": "x\ny\n", "typo": "size\nSize\n"})
	for flags, cause := range map[string]string{
		"t.csv --increasing a --decreasing a": "both", "t.csv --increasing c": "c", "t.csv --feature-groups short": "2 columns", "t.csv --feature-groups typo": "nearly",
		"t.csv --feature-groups groups --penalty l1": "--penalty", "example:wine --increasing 1": "need two",
	} {
		out, err := sh.Command("train " + flags).CombinedOutput()
		require.Error(t, err, flags)
		require.Contains(t, string(out), cause, flags)
		require.Contains(t, string(out), "; ", flags)
	}
}

func TestAdviceComesOnlyWhereItHelps(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"offset": "x,y\n" + strings.Repeat("4,a\n5.5,a\n7,b\n8.5,b\n", 10)})
	require.Contains(t, sh.Run(0, "train offset").Stderr, "--intercept")
	require.Contains(t, sh.Run(0, "train example:wine --intercept").Stderr, "--scale standard")
	for _, line := range []string{"offset --intercept", "example:digits --tol 0.1", "example:wine --intercept --scale maxabs"} {
		require.NotContains(t, sh.Run(0, "train "+line).Stderr, "more accurate", line)
	}
}

// Fractional weights, as folds have, leave rounding in the hinge's linear costs.
func TestWeightedGroupsAreProvedAtOnce(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"weights": strings.Repeat("1.2505219206680585\n", 1797)})
	got := sh.Run(0, "train example:digits --intercept --penalty group --lambda 20 --sample-weights weights --time-limit 1m --json").Summary()
	require.Less(t, got.Iterations, 40)
}
