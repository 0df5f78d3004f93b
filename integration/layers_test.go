package integration

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// layers lists the folders from the bottom up. A package may import its own layer and those below.
var layers = [][]string{
	{"internal/machine", "sparse", "dense"},
	{"lp"},
	{"internal/linalg", "internal/files", "internal/verdict"},
	{"internal/structure"},
	{"libsvm", "datasets", "lp/mps"},
	{"solve/internal"},
	{"solve/alcd", "solve/ipm", "solve/lpadmm", "solve/simplex"},
	{"solve"},
	{"formulate"},
	{"models"},
	{"adapters", "cmd", "bench", "integration", "internal/testkit", "solve/internal/solvetest"},
}

// layerOf returns the layer of the longest folder that holds a package.
func layerOf(t *testing.T, path string) (layer int) {
	t.Helper()
	longest := 0
	for l, folders := range layers {
		for _, folder := range folders {
			if strings.HasPrefix(path+"/", module+"/"+folder+"/") && len(folder) > longest {
				layer, longest = l, len(folder)
			}
		}
	}
	require.Positive(t, longest, "%s is in no layer", path)
	return layer
}

func TestNoImportRunsUpwards(t *testing.T) {
	for line := range strings.Lines(run(t, "..", "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) {
				require.LessOrEqual(t, layerOf(t, imported), layerOf(t, paths[0]), "%s imports %s", paths[0], imported)
				require.False(t, paths[0] == module+"/formulate" && strings.HasPrefix(imported, module+"/solve"), "a formulation knows no solver")
			}
		}
	}
}

// Go keeps an internal package from another module, so the examples must compile there as they are.
func TestTheExamplesOfAMethodAndAModelRunInAnotherModule(t *testing.T) {
	testkit.SkipInstallation(t)
	dir := t.TempDir()
	root, err := filepath.Abs("..")
	require.NoError(t, err)
	for _, name := range []string{"go.mod", "go.sum", "solve/example_method_test.go", "solve/example_model_test.go"} {
		text, err := os.ReadFile(filepath.Join(root, name))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, filepath.Base(name)), text, 0o600))
	}
	run(t, dir, "go", "mod", "edit", "-module", "example.com/user", "-require", module+"@v0.0.0", "-replace", module+"="+root)
	require.Equal(t, 2, strings.Count(run(t, dir, "go", "test", "-v", "-vet=off"), "--- PASS: Example"))
}
