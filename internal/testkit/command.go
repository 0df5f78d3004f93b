package testkit

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// AsCommand is the environment variable that makes a test binary run as its command.
const AsCommand = "SPARSELP_TEST_AS_COMMAND"

// Main is the TestMain of a command. It lets the test binary stand in for the command.
func Main(m *testing.M, main func()) {
	if os.Getenv(AsCommand) != "" {
		main()
		return
	}
	m.Run()
}

// Shell runs the command under test as a user would, in an empty directory.
type Shell struct {
	t   *testing.T
	Dir string
	// Stdin is the standard input of each run.
	Stdin string
}

// NewShell returns a shell whose directory holds the given files, by name.
func NewShell(t *testing.T, files map[string]string) *Shell {
	t.Helper()
	s := &Shell{t: t, Dir: t.TempDir()}
	for name, text := range files {
		require.NoError(t, os.WriteFile(s.Path(name), []byte(text), 0o600))
	}
	return s
}

// Path returns the path of a file in the directory.
func (s *Shell) Path(name string) string { return filepath.Join(s.Dir, name) }

// Read returns the text of a file in the directory.
func (s *Shell) Read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(s.Path(name))
	require.NoError(s.t, err)
	return string(text)
}

// Command prepares a run. The line is split at blanks, and more arguments follow as they are.
func (s *Shell) Command(line string, more ...string) *exec.Cmd {
	s.t.Helper()
	self, err := os.Executable()
	require.NoError(s.t, err)
	cmd := exec.CommandContext(s.t.Context(), self, append(strings.Fields(line), more...)...)
	// The race detector would otherwise wait a second at each exit.
	cmd.Dir, cmd.Env = s.Dir, append(os.Environ(), AsCommand+"=1", "GORACE=atexit_sleep_ms=0")
	cmd.Stdin = strings.NewReader(s.Stdin)
	return cmd
}

// Output is what a run printed.
type Output struct {
	t              *testing.T
	Stdout, Stderr string
}

// Run runs the command and requires the given exit code.
func (s *Shell) Run(code int, line string, more ...string) Output {
	s.t.Helper()
	var stdout, stderr strings.Builder
	cmd := s.Command(line, more...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	require.NotNil(s.t, cmd.ProcessState, "%v", err)
	require.Equal(s.t, code, cmd.ProcessState.ExitCode(), "%s\n%s%s", line, &stdout, &stderr)
	return Output{s.t, stdout.String(), stderr.String()}
}

// Outside runs another program in the directory, or skips the test, and returns what it printed.
func (s *Shell) Outside(program string, args ...string) string {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), Program(s.t, program), args...)
	cmd.Dir = s.Dir
	out, err := cmd.CombinedOutput()
	require.NoError(s.t, err, "%s", out)
	return string(out)
}

// Summary is the JSON that every fitting command prints.
type Summary struct {
	Status, Solver                   string
	Objective, Bound, Gap, Violation float64
	Iterations, NonZeros             int
}

// Decode reads standard output, which must be one JSON value and nothing else.
func Decode[T any](o Output) T {
	o.t.Helper()
	var value T
	require.NoError(o.t, json.Unmarshal([]byte(o.Stdout), &value), o.Stdout)
	return value
}

// Summary reads the JSON summary.
func (o Output) Summary() Summary { return Decode[Summary](o) }

// ClpOptimum solves an MPS file in the directory with COIN-OR's clp, or skips the test.
func (s *Shell) ClpOptimum(file string) float64 {
	s.t.Helper()
	out := s.Outside("clp", file, "-solve")
	found := regexp.MustCompile(`Optimal objective (\S+)`).FindStringSubmatch(out)
	require.NotNil(s.t, found, out)
	optimum, err := strconv.ParseFloat(found[1], 64)
	require.NoError(s.t, err)
	return optimum
}
