//go:build unix

package slurm_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// submit runs the script with an sbatch that only records its calls.
func submit(t *testing.T, flags string) (calls []string, output string) {
	t.Helper()
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "sbatch"), []byte("#!/bin/sh\necho \"$*\" >>\"$0.calls\"\necho 42\n"), 0o700))
	script := exec.CommandContext(t.Context(), "sh", "submit", "3", filepath.Join(folder, "run"), "data.csv", "--lambda", "0.1")
	script.Env = append(os.Environ(), "PATH="+folder+":"+os.Getenv("PATH"), "SICE=sh", "SBATCH_FLAGS="+flags)
	printed, _ := script.CombinedOutput()
	recorded, _ := os.ReadFile(filepath.Join(folder, "sbatch.calls"))
	return strings.FieldsFunc(string(recorded), func(c rune) bool { return c == '\n' }), string(printed)
}

func TestTheMergeWaitsForTheArrayWhateverTheUserWaitsFor(t *testing.T) {
	lastDependency := regexp.MustCompile(`.*(after\w+:\d+)`)
	for _, flags := range []string{"--dependency=afterok:7", "-d afterok:7 --partition long"} {
		calls, output := submit(t, flags)
		require.Len(t, calls, 2, output)
		require.Equal(t, "afterok:7", lastDependency.FindStringSubmatch(calls[0])[1])
		require.Equal(t, "afterany:42", lastDependency.FindStringSubmatch(calls[1])[1])
	}
}

func TestAnotherArrayIsRefused(t *testing.T) {
	calls, output := submit(t, "--array=0-1")
	require.Empty(t, calls)
	require.Contains(t, output, "SHARDS sets the array")
}
