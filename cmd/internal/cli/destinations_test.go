//go:build linux

package cli_test

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(writer())) }) }

type done struct{}

func (done) Lines() []cli.Line { return []cli.Line{{Label: "summary"}} }

// writer is a command with two results. In place of a solve, it may remove a directory.
func writer() *cobra.Command {
	var out cli.Output
	var second, doomed string
	text := func(line string) func(io.Writer) error {
		return func(w io.Writer) error { _, err := io.WriteString(w, line+"\n"); return err }
	}
	cmd := &cobra.Command{Use: "writer", RunE: cli.Action(func(_ *cobra.Command, inputs []string) error {
		if err := out.CheckFiles([]string{out.Path, second}, inputs...); err != nil {
			return err
		}
		_ = os.Remove(doomed)
		if err := out.WriteFile(out.Path, text("result")); err != nil {
			return err
		}
		if err := out.WriteFile(second, text("second")); err != nil {
			return err
		}
		return out.Print(done{})
	})}
	out.AddFlags(cmd, "the result")
	cmd.Flags().StringVar(&second, "second", "", "")
	cmd.Flags().StringVar(&doomed, "remove", "", "")
	return cmd
}

// script runs a line of sh, with the command as $W and a file f that holds "old", and returns what it printed.
func script(t *testing.T, line string) string {
	t.Helper()
	sh := testkit.NewShell(t, map[string]string{"f": "old\n"})
	cmd := exec.CommandContext(t.Context(), testkit.Program(t, "sh"), "-c", line)
	self := sh.Command("")
	cmd.Dir, cmd.Env = sh.Dir, append([]string{"W=" + self.Path}, self.Env...)
	out, _ := cmd.CombinedOutput()
	return strings.Join(strings.Fields(string(out)), " ")
}

func TestNoOutputDestroysALogAnInputOrAnotherOutput(t *testing.T) {
	for line, want := range map[string]string{
		"$W -o /dev/stdout >>f; cat f":                                  "^summary old result$",
		"{ $W -o /dev/stdout; $W -o /dev/fd/1; } >f 2>&1; cat f":        "^result summary result summary$",
		"$W -o /dev/stderr 2>>f; cat f":                                 "^summary old result$",
		"$W -o /proc/self/fd/3 3>>f; cat f":                             "^summary old result$",
		"exec 3>>f; $W -o /proc/$$/fd/3; cat f":                         "^summary old result$",
		"$W -o f >>f; cat f":                                            "^summary old result$",
		"$W -o f 2>>f; cat f":                                           "^old .*named twice",
		"$W -o /dev/stdin <f; cat f":                                    "not open for writing.* old$",
		"$W - -o f <f; cat f":                                           "named twice.* old$",
		"$W /dev/stdin -o f <f; cat f":                                  "named twice.* old$",
		"ln f g; $W g -o f; cat f":                                      "named twice.* old$",
		"$W -o new --second ./new; ls":                                  "named twice.* f$",
		"$W -o - --second /dev/stdout":                                  "two results",
		"$W -o /dev/stdout --json":                                      "keeps standard output",
		"$W -o /dev/null --second /dev/null --json >/dev/null; echo $?": "^0$",
	} {
		require.Regexp(t, want, script(t, line), line)
	}
}

func TestNoOutputDestroysACompanionFile(t *testing.T) {
	const scene, tenX = `printf 'ENVI\nbands = 1\n' >s.hdr; cp f s.img; `, "mkdir d; cp f d/matrix.mtx; cp f d/genes.tsv; cp f d/barcodes.tsv; "
	for line, want := range map[string]string{
		scene + "$W s.hdr -o s.img; cat s.img":                         "part of s.hdr.* old$",
		scene + "$W s.img -o ./s.hdr; cat s.hdr":                       "part of s.img.* bands = 1$",
		scene + "$W s.hdr -o s.csv; cat s.csv":                         "^summary result$",
		tenX + "$W d -o d/matrix.mtx; cat d/matrix.mtx":                "part of d.* old$",
		tenX + "$W d/matrix.mtx --second d/genes.tsv; cat d/genes.tsv": "part of d/matrix.mtx.* old$",
		tenX + "$W d/matrix.mtx -o d/barcodes.tsv; cat d/barcodes.tsv": "part of d/matrix.mtx.* old$",
		tenX + "$W d -o d/topics.csv; cat d/topics.csv":                "^summary result$",
	} {
		require.Regexp(t, want, script(t, line), line)
	}
}

func TestAResultOutlivesItsDirectory(t *testing.T) {
	require.Regexp(t, `^summary .*cannot write d/out.*kept in \S*rescued-\d+-out 1 result second$`,
		script(t, "mkdir d; $W -o d/out --second f --remove d; echo $?; cat rescued-*-out f"))
}

func TestAMountedFileIsWritten(t *testing.T) {
	if script(t, "unshare -m mount --bind f f && echo yes") != "yes" {
		t.Skip("mounting a file needs root and unshare")
	}
	require.Equal(t, "summary result f g", script(t, "touch g; unshare -m sh -c 'mount --bind f g; $W -o g'; cat f; ls -A"))
}

func TestOwnersAndPermissionsHold(t *testing.T) {
	const nobody = 65534
	// The test's own directories are closed to other users.
	dir, err := os.MkdirTemp("", "owners") //nolint:usetesting // See above.
	require.NoError(t, err)
	defer os.RemoveAll(dir)
	if os.Geteuid() != 0 || os.Chown(dir, nobody, nobody) != nil {
		t.Skip("acting as two users needs root")
	}
	require.Equal(t, "summary 65534:65534 640", script(t, "chown 65534:65534 f; chmod 640 f; $W -o f; stat -c '%u:%g %a' f"))

	require.Empty(t, script(t, "cp $W '"+dir+"/writer'; cd '"+dir+"' && mkdir -m 1777 sticky && mkdir -m 755 closed && "+
		"echo old | tee protected sticky/f >closed/f && chmod 444 protected && chmod 666 sticky/f closed/f && chmod 755 writer"))
	for path, want := range map[string]string{"protected": "old\n", "sticky/f": "result\n", "closed/f": "result\n"} {
		cmd := exec.CommandContext(t.Context(), filepath.Join(dir, "writer"), "-o", path)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), testkit.AsCommand+"=1")
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		out, err := cmd.CombinedOutput()
		require.Equal(t, path == "protected", err != nil && strings.Contains(string(out), "make it writable"), "%s: %v: %s", path, err, out)
		text, err := os.ReadFile(filepath.Join(dir, path))
		require.NoError(t, err)
		require.Equal(t, want, string(text), path)
	}
}
