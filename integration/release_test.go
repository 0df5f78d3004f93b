package integration

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// Each folder of testdata/releases holds a script, the files that the release saved as it ran the
// script, and a recording of what it printed.
var (
	recordRelease = flag.String("release", "", "record the release of this `name` in place of testing")
	recordFrom    = flag.String("commands", "", "the `folder` with that release's commands")
)

type recording struct {
	// Flags lists each command's flags, with their short forms and defaults.
	Flags map[string][]string `json:"flags"`
	Runs  []recordedRun       `json:"runs"`
}

type recordedRun struct {
	Line    string          `json:"line"`
	Exit    int             `json:"exit"`
	Summary json.RawMessage `json:"summary"`
}

func runLine(t *testing.T, commands, dir, line string) (stdout []byte, exit int) {
	t.Helper()
	words := strings.Fields(line)
	cmd := exec.CommandContext(t.Context(), filepath.Join(commands, words[0]), words[1:]...)
	cmd.Dir = dir
	stdout, err := cmd.Output()
	require.NotNil(t, cmd.ProcessState, "%s: %v", line, err)
	return stdout, cmd.ProcessState.ExitCode()
}

var (
	flagLine    = regexp.MustCompile(`(?m)^ +(-\w, )?(--[\w-]+).*$`)
	flagDefault = regexp.MustCompile(`\(default [^ )]+\)$`)
	subcommands = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
)

// listFlags adds the flags of a command and of those below it.
func listFlags(t *testing.T, flags map[string][]string, commands, command string) {
	t.Helper()
	help, _ := runLine(t, commands, ".", command+" --help")
	_, listed, _ := strings.Cut(string(help), "\nFlags:")
	for _, match := range flagLine.FindAllStringSubmatch(listed, -1) {
		flags[command] = append(flags[command], strings.TrimSpace(match[1]+match[2]+" "+flagDefault.FindString(match[0])))
	}
	if match := subcommands.FindSubmatch(help); match != nil {
		for line := range strings.Lines(string(match[1])) {
			if name := strings.Fields(line)[0]; name != "help" && name != "completion" {
				listFlags(t, flags, commands, command+" "+name)
			}
		}
	}
}

func record(t *testing.T, dir, commands string) {
	t.Helper()
	script, err := os.ReadFile(filepath.Join(dir, "script.txt"))
	require.NoError(t, err)
	r := recording{Flags: map[string][]string{}}
	for line := range strings.Lines(string(script)) {
		line = strings.TrimSpace(line)
		if command := strings.Fields(line)[0]; r.Flags[command] == nil {
			listFlags(t, r.Flags, commands, command)
		}
		summary, exit := runLine(t, commands, dir, line+" --json")
		r.Runs = append(r.Runs, recordedRun{line, exit, summary})
	}
	text, err := json.Marshal(r)
	require.NoError(t, err)
	text = regexp.MustCompile(`\{"line"|"[a-z1]+( [a-z]+)?":\["-`).ReplaceAll(text, []byte("\n$0"))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "recording.json"), append(text, '\n'), 0o600))
}

// leaves flattens a JSON value into its numbers, strings and truth values, by path.
func leaves(t *testing.T, into map[string]string, path string, value json.RawMessage) map[string]string {
	t.Helper()
	switch value[0] {
	case '{':
		var object map[string]json.RawMessage
		require.NoError(t, json.Unmarshal(value, &object))
		for key, member := range object {
			leaves(t, into, path+"."+key, member)
		}
	case '[':
		var array []json.RawMessage
		require.NoError(t, json.Unmarshal(value, &array))
		for i, element := range array {
			leaves(t, into, fmt.Sprintf("%s[%d]", path, i), element)
		}
	default:
		into[path] = string(value)
	}
	return into
}

var (
	arrayIndex = regexp.MustCompile(`\[\d+\]`)
	// These commands solve nothing, so a saved file must give the values that it gave its release.
	readsSavedFile = regexp.MustCompile(`^\w+ (predict|inspect|transform|merge) `)
	// A search may come to choose a better λ, and with it another objective.
	choosesLambda = regexp.MustCompile(`--cv|--select`)
)

// keys returns each path with the type of its value.
func keys(values map[string]string) (typed []string) {
	for path, value := range values {
		kind := "number"
		if value[0] == '"' {
			kind = "string"
		} else if value == "true" || value == "false" {
			kind = "boolean"
		}
		// A warning is there only when it applies.
		if !strings.HasPrefix(path, ".warnings") {
			typed = append(typed, arrayIndex.ReplaceAllString(path, "[]")+" "+kind)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(typed)))
}

func requireNear(t *testing.T, path, then, now string, tolerance float64) {
	t.Helper()
	want, err := strconv.ParseFloat(then, 64)
	if err != nil {
		require.Equal(t, then, now, path)
		return
	}
	got, err := strconv.ParseFloat(now, 64)
	require.NoError(t, err, path)
	require.InDelta(t, want, got, tolerance*max(math.Abs(want), 1e-3), path)
}

func replay(t *testing.T, release, prefix string, run recordedRun) {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(release)))
	summary, exit := runLine(t, built(t), dir, prefix+run.Line+" --json")
	require.Equal(t, run.Exit, exit)
	then, now := leaves(t, map[string]string{}, "", run.Summary), leaves(t, map[string]string{}, "", summary)
	require.Subset(t, keys(now), keys(then))
	for path, value := range then {
		switch {
		case strings.HasPrefix(path, ".seconds"):
		case readsSavedFile.MatchString(run.Line):
			requireNear(t, path, value, now[path], 1e-9)
		case path == ".status" || path == ".objective" && !choosesLambda.MatchString(run.Line):
			requireNear(t, path, value, now[path], 1e-4)
		}
	}
}

func TestEveryReleasesFlagsKeysAndFilesStillWork(t *testing.T) {
	if *recordRelease != "" {
		record(t, filepath.Join("testdata", "releases", *recordRelease), *recordFrom)
	}
	testkit.SkipSlow(t)
	recordings, err := filepath.Glob("testdata/releases/*/recording.json")
	require.NoError(t, err)
	require.NotEmpty(t, recordings)
	for _, file := range recordings {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		var r recording
		require.NoError(t, json.Unmarshal(text, &r))
		for command, flags := range r.Flags {
			now := map[string][]string{}
			listFlags(t, now, built(t), command)
			require.Subset(t, now[command], flags, command)
		}
		for _, run := range r.Runs {
			t.Run(run.Line, func(t *testing.T) { replay(t, filepath.Dir(file), "", run) })
			t.Run("sparselp "+run.Line, func(t *testing.T) { replay(t, filepath.Dir(file), "sparselp ", run) })
		}
	}
}
