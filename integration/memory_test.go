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

func TestCommandsStartUnderAModerateUlimit(t *testing.T) {
	testkit.SkipSlow(t)
	shell := testkit.Program(t, "sh")
	for _, limit := range []string{"-v 1500000", "-v 1600000", "-v 1800000", "-d 200000", "-d 350000"} {
		cmd := exec.CommandContext(t.Context(), shell, "-c", "ulimit "+limit+"; exec "+built(t)+"/l1svm train example:wine --threads 1")
		// With cgo, glibc's arena for each thread would use up the limit before main, and so would the threads of many cores.
		cmd.Env = append(os.Environ(), "MALLOC_ARENA_MAX=1", "GOMAXPROCS=2")
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s: %s", limit, out)
	}
}

func TestDataBeyondUlimitDIsRefused(t *testing.T) {
	testkit.SkipSlow(t)
	cmd := exec.CommandContext(t.Context(), testkit.Program(t, "sh"), "-c", "ulimit -d 350000; exec "+built(t)+"/l1svm train - --threads 1")
	cmd.Stdin = bytes.NewReader(bytes.Repeat([]byte("1 1:1 2:1 3:1\n"), 1<<23))
	out, _ := cmd.CombinedOutput()
	require.Equal(t, 1, cmd.ProcessState.ExitCode(), "%s", out)
	require.Contains(t, string(out), "MB can be had")
}
