package integration

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

const module = "github.com/sparselp/sparselp"

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s %v: %s", program, args, out)
	return string(out)
}

func TestNoCommandImportsGolearn(t *testing.T) {
	imports := run(t, "..", "go", "list", "-deps", "./cmd/...")
	require.Contains(t, imports, module+"/solve")
	require.NotContains(t, imports, "golearn")
}

func TestUnpackedArchiveTrains(t *testing.T) {
	testkit.SkipInstallation(t)
	dir, name := t.TempDir(), "sparselp-v1.2.3-"+runtime.GOOS+"-"+runtime.GOARCH
	run(t, "..", testkit.Program(t, "sh"), "scripts/release", "v1.2.3", dir, runtime.GOOS+"/"+runtime.GOARCH)
	run(t, dir, testkit.Program(t, "tar"), "-xzf", name+".tar.gz")
	for _, command := range []string{"l1svm", "quantile", "sice", "nmf", "bp", "erm", "solvelp", "sparselp"} {
		program := filepath.Join(dir, name, command)
		require.Contains(t, run(t, dir, program, "--version"), "v1.2.3")
		require.Contains(t, run(t, dir, program, "--help"), "Examples:")
		require.Contains(t, run(t, dir, program, "completion", "bash"), "complete")
	}
	require.Contains(t, run(t, dir, filepath.Join(dir, name, "l1svm"), "train", "example:digits"), "optimal")
}

const user = `package main

import (
	"context"
	"fmt"

	"` + module + `/datasets"
	"` + module + `/models/svm"
)

func main() {
	data, _ := datasets.Load(context.Background(), "example:wine", datasets.Options{})
	model, _ := svm.Fit(context.Background(), data, svm.Options{})
	fmt.Println(model.Summary().Status)
}
`

func TestAnotherModuleFetchesThisOne(t *testing.T) {
	testkit.SkipInstallation(t)
	git, dir := testkit.Program(t, "git"), t.TempDir()
	if _, err := os.Stat("../.git"); err != nil {
		t.Skip("this copy is no git checkout")
	}
	origin := filepath.Join(t.TempDir(), "sparselp.git")
	run(t, "..", git, "clone", "--quiet", "--bare", ".", origin)
	commit := strings.TrimSpace(run(t, "..", git, "rev-parse", "HEAD"))
	// Dependencies come from the usual module cache, and this module goes into one that is thrown away.
	cached := "file://" + filepath.ToSlash(strings.TrimSpace(run(t, "..", "go", "env", "GOMODCACHE"))) + "/cache/download"
	for name, value := range map[string]string{
		"GOPRIVATE": module, "GONOPROXY": module, "GOPROXY": cached, "GOSUMDB": "off", "GOMODCACHE": t.TempDir(), "GOFLAGS": os.Getenv("GOFLAGS") + " -modcacherw -mod=mod -trimpath",
		"GIT_CONFIG_COUNT": "2", "GIT_CONFIG_KEY_0": "url.file://" + filepath.ToSlash(origin) + ".insteadOf", "GIT_CONFIG_VALUE_0": "https://" + module,
		"GIT_CONFIG_KEY_1": "protocol.file.allow", "GIT_CONFIG_VALUE_1": "always", "GIT_ALLOW_PROTOCOL": "file",
	} {
		t.Setenv(name, value)
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(user), 0o600))
	run(t, dir, "go", "mod", "init", "example.com/user")
	run(t, dir, "go", "mod", "edit", "-require", module+"@"+commit)
	require.Contains(t, run(t, dir, "go", "run", "."), "optimal\n")
}
