package solvelp

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func withSamples(t *testing.T) *testkit.Shell {
	t.Helper()
	sh := testkit.NewShell(t, nil)
	require.NoError(t, os.CopyFS(sh.Dir, os.DirFS("testdata")))
	return sh
}

func TestDialects(t *testing.T) {
	sh := withSamples(t)
	for line, want := range map[string]struct {
		objective float64
		warning   string
	}{
		"shop.lp": {13, ""}, "shop.lp --maximize": {13, ""}, "shop.lp --minimize": {0, ""},
		"pulp-max.mps": {12, "only a comment"}, "pulp-max.mps --maximize": {12, ""}, "pulp-max.mps --minimize": {0, ""},
		"bounds-only-column.mps": {-6, `"spare" is only in BOUNDS`}, "after-endata.mps": {9, `"IMPORTANCES" follows ENDATA`},
		"blank-column-name.mps": {4, ""}, "dollar-comment.mps": {4, ""}, "dollar-name.mps": {4, ""},
		"constant.mps": {-9, ""}, "padded.mps.gz": {9, ""},
	} {
		out := sh.Run(0, line+" --json --solver simplex")
		require.InDelta(t, want.objective, out.Summary().Objective, 1e-9, line)
		if want.warning == "" {
			require.NotContains(t, out.Stderr, "warning", line)
		} else {
			require.Contains(t, out.Stderr, want.warning, line)
		}
	}
	require.Contains(t, sh.Run(1, "delta.mps.xz").Stderr, "filter, such as delta or BCJ, that is not supported")
	sh.Run(2, "shop.lp --maximize --minimize")
	sh.Run(0, "dollar-name.mps --write-lp out.mps")
	require.Contains(t, sh.Read("out.mps"), " _$need")
}

func glpkOptimum(t *testing.T, sh *testkit.Shell, args ...string) float64 {
	t.Helper()
	sh.Outside("glpsol", append(args, "-o", "glpk.txt")...)
	found := regexp.MustCompile(`OPTIMAL\s+Objective:.* = (\S+)`).FindStringSubmatch(sh.Read("glpk.txt"))
	require.NotNil(t, found)
	return number(t, found[1])
}

func TestGLPKReadsTheWrittenNames(t *testing.T) {
	sh := withSamples(t)
	sh.Run(0, "dollar-name.mps --write-lp out.mps")
	require.InDelta(t, 4, glpkOptimum(t, sh, "--freemps", "out.mps"), 0)
}

// These have ranges, and free, fixed and negative bounds.
func TestNetlibAsGLPKWritesIt(t *testing.T) {
	for _, name := range []string{"afiro", "boeing2", "recipe", "vtpbase"} {
		sh := testkit.NewShell(t, nil)
		want := glpkOptimum(t, sh, "--mps", testkit.Data(t, filepath.Join("netlib", name+".mps.gz")), "--wlp", "model.lp.gz")
		require.InDelta(t, want, sh.Run(0, "model.lp.gz --json").Summary().Objective, 1e-6*(1+math.Abs(want)), name)
	}
}
