package testkit

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Data returns the path of a file in the folder of benchmark data, or skips the test.
func Data(t testing.TB, file string) string {
	t.Helper()
	folder := os.Getenv("SPARSELP_DATA")
	if folder == "" {
		t.Skip("SPARSELP_DATA does not name the folder of benchmark data")
	}
	return filepath.Join(folder, file)
}

// Program returns the path of an outside program, or skips the test.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not on PATH", name)
	}
	return path
}

// Case is a benchmark case with its reference. Each model uses some of the fields.
type Case struct {
	Name, File, Suite             string
	Lambda, Ridge, Noise, Optimum float64
	Bracket                       []float64
	Quantile                      float64
	Length, Rank                  int
	Anchors                       []int
	InfeasibleColumns             int     `json:"infeasible_columns"`
	SmallestLambda                float64 `json:"smallest_feasible_lambda"`
}

// Cases returns the cases of a command by name, with full paths, or skips the test.
func Cases(t testing.TB, command string) map[string]Case {
	t.Helper()
	text, err := os.ReadFile(Data(t, "cases.json"))
	require.NoError(t, err)
	var all map[string][]Case
	require.NoError(t, json.Unmarshal(text, &all))
	byName := map[string]Case{}
	for _, c := range all[command] {
		c.File = Data(t, c.File)
		byName[c.Name] = c
	}
	return byName
}

// SkipSlow skips a test that takes seconds when -short is set, as it is under the race detector.
func SkipSlow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// SkipInstallation skips a check of how the product is installed, unless SPARSELP_INSTALL_TESTS is set.
// Each such check compiles or links the product anew.
func SkipInstallation(t testing.TB) {
	t.Helper()
	SkipSlow(t)
	if os.Getenv("SPARSELP_INSTALL_TESTS") == "" {
		t.Skip("set SPARSELP_INSTALL_TESTS=1 to check installation")
	}
}
