//go:build linux

package integration

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestRefusalsUnderAMemoryCap(t *testing.T) {
	testkit.SkipSlow(t)
	shell, dir := testkit.Program(t, "sh"), t.TempDir()
	var member, wide bytes.Buffer
	zipper := gzip.NewWriter(&member)
	_, err := zipper.Write(bytes.Repeat([]byte("1 1:1 2:1 3:1\n"), 1<<20))
	require.NoError(t, err)
	require.NoError(t, zipper.Close())
	for j := range 20000 {
		fmt.Fprintf(&wide, "0 %d:1\n", j+1)
	}
	for name, contents := range map[string][]byte{
		"bomb.gz": bytes.Repeat(member.Bytes(), 200), "wide.svm": wide.Bytes(), "b.csv": []byte("row,value\n0,1\n"),
		"huge.mtx": []byte("%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1\n1 1 1\n"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), contents, 0o600))
	}
	for _, line := range []string{
		"l1svm train bomb.gz", "nmf fit huge.mtx", "nmf fit wide.svm --rank 2 --solver alcd",
		"sice fit wide.svm --lambda 0.5 --columns 1 --storage dense --solver ipm", "bp recover b.csv --transform hadamard --length 67108864",
	} {
		cmd := exec.CommandContext(t.Context(), shell, "-c", "ulimit -v 2500000; exec "+built(t)+"/"+line)
		cmd.Dir = dir
		out, _ := cmd.CombinedOutput()
		require.Equal(t, 1, cmd.ProcessState.ExitCode(), "%s: %s", line, out)
		require.Equal(t, 1, strings.Count(string(out), "\n"), "%s: %s", line, out)
	}
}
