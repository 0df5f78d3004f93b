package integration

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// coveredElsewhere has the beginnings of the commands that are not run here, with the check that stands in for each.
var coveredElsewhere = map[string]string{
	"go install ./cmd/...": "TestUnpackedArchiveTrains, which builds and runs the same commands",
	"go test ":             ".ci/run, which runs every test and the seeds of the fuzz targets",
	"go generate ":         ".ci/run, which compares the result with the committed assembly",
	"go run ./bench ":      ".ci/run, which only builds and vets it; its runs are recorded in docs/benchmarks.md",
	"scripts/release ":     "TestUnpackedArchiveTrains",
	"deploy/slurm/submit ": "cmd/internal/sice/slurm_test.go, on a cluster of one node",
}

// benchmarkFiles go by their base names in the manual.
var benchmarkFiles = []string{
	"classify/a1a.test.svm.gz", "classify/a9a.svm.gz", "classify/dna.svm.gz", "classify/dna.test.svm.gz", "matrix/jasper.mat",
	"matrix/stocks.csv.gz", "regress/diamonds.csv.gz", "sensing/ascent.mask.png", "sensing/ascent.png",
}

// codeBlock is indented, and then holds a shell command on each line, or else fenced.
type codeBlock struct {
	line int
	// info follows the opening fence: a language, and the name of the file if later commands read the block as one.
	info []string
	text string
	// shown is the text block that directly follows commands, with part of what they print.
	shown string
}

func (b codeBlock) is(language string) bool { return len(b.info) > 0 && b.info[0] == language }

type manualPage struct {
	path, prose string
	blocks      []codeBlock
}

var codeBlocks = regexp.MustCompile("(?m)^```(.*)\n((?s:.*?))^```\n|^\n((?:    .*\n)+)(?:\n```text\n((?s:.*?))^```\n)?")

func readPage(t *testing.T, file string) manualPage {
	t.Helper()
	content, err := os.ReadFile(file)
	require.NoError(t, err)
	text := strings.ReplaceAll(string(content), "\r\n", "\n")
	page := manualPage{path: file, prose: codeBlocks.ReplaceAllString(text, "\n")}
	for _, at := range codeBlocks.FindAllStringSubmatchIndex(text, -1) {
		groups := func(template string) string { return string(codeBlocks.ExpandString(nil, template, text, at)) }
		block := codeBlock{line: 2 + strings.Count(text[:at[0]], "\n"), info: strings.Fields(groups("$1")), text: groups("$2$3"), shown: groups("$4")}
		if at[6] >= 0 {
			block.info = []string{"sh"}
		}
		require.NotEmpty(t, block.info, "%s:%d: name the block's language", file, block.line)
		page.blocks = append(page.blocks, block)
	}
	return page
}

// manual leaves out the benchmarks, whose commands take hours, and Python, which has tests of its own.
func manual(t *testing.T) (pages []manualPage) {
	t.Helper()
	files, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	for _, file := range append(files, "../README.md") {
		if name := filepath.Base(file); name != "benchmarks.md" {
			pages = append(pages, readPage(t, file))
		}
	}
	return pages
}

var leadingVariable = regexp.MustCompile(`^\s*(\w+=\S+ )?`)

// exemption returns the key of coveredElsewhere that a command begins with, if any.
func exemption(command string) string {
	for beginning := range coveredElsewhere {
		if strings.HasPrefix(leadingVariable.ReplaceAllString(command, ""), beginning) {
			return beginning
		}
	}
	return ""
}

// linkedOnce returns a folder with sparselp, and a script for each command that calls it. Linking them all would take
// longer than the manual does, and the tests of the releases show that the two ways agree.
func linkedOnce(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	run(t, "..", "go", "build", "-ldflags=-s -w", "-o", dir+string(filepath.Separator), "./cmd/sparselp")
	for _, command := range []string{"l1svm", "quantile", "sice", "nmf", "bp", "erm", "solvelp"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, command), []byte("#!/bin/sh\nexec sparselp "+command+" \"$@\"\n"), 0o700))
	}
	return dir
}

func TestManualCommandsRun(t *testing.T) {
	testkit.SkipSlow(t)
	// This test is not parallel, since a process forked while a script is being written would keep it from running.
	shell, commands := testkit.Program(t, "sh"), linkedOnce(t)
	for _, page := range manual(t) {
		t.Run(filepath.Base(page.path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for _, block := range page.blocks {
				if len(block.info) > 1 {
					require.NoError(t, os.WriteFile(filepath.Join(dir, block.info[1]), []byte(block.text), 0o600))
				} else if block.is("sh") {
					t.Run(fmt.Sprint("line ", block.line), func(t *testing.T) { runCommands(t, shell, commands, dir, block) })
				}
			}
		})
	}
}

func runCommands(t *testing.T, shell, commands, dir string, block codeBlock) {
	t.Helper()
	for _, file := range benchmarkFiles {
		if link := filepath.Join(dir, path.Base(file)); slices.Contains(strings.Fields(block.text), path.Base(file)) {
			source, err := filepath.Abs(testkit.Data(t, file))
			require.NoError(t, err)
			require.NoError(t, os.RemoveAll(link))
			require.NoError(t, os.Symlink(source, link))
		}
	}
	var printed []byte
	for command := range strings.Lines(block.text) {
		if exemption(command) != "" {
			continue
		}
		cmd := exec.CommandContext(t.Context(), shell, "-c", command)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+commands+string(os.PathListSeparator)+os.Getenv("PATH"))
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s%s", command, out)
		printed = append(printed, out...)
	}
	for line := range strings.Lines(block.shown) {
		require.Contains(t, wording(string(printed)), wording(line), "the manual shows %q, and the commands print\n%s", line, printed)
	}
}

var numbers = regexp.MustCompile(`[-+]?\d[\d.]*(e[-+]\d+)?`)

// wording masks the numbers, whose last digits depend on the processor and the threads.
func wording(text string) string {
	return strings.Join(strings.Fields(numbers.ReplaceAllString(text, "#")), " ")
}

func TestManualNeedsEveryExemption(t *testing.T) {
	needed := map[string]bool{}
	for _, page := range manual(t) {
		for _, block := range page.blocks {
			for command := range strings.Lines(block.text) {
				needed[exemption(command)] = true
			}
		}
	}
	for beginning, check := range coveredElsewhere {
		require.True(t, needed[beginning], "no command begins with %q, which is left to %s", beginning, check)
	}
}

// snippetImports are the packages that a snippet may name.
var snippetImports = []string{
	"bytes", "context", "fmt", "os", "strings", "time", "gonum.org/v1/gonum/mat", "github.com/sjwhitworth/golearn/base", "github.com/sjwhitworth/golearn/evaluation",
	module + "/adapters/golearn", module + "/datasets", module + "/formulate", module + "/lp", module + "/lp/mps",
	module + "/models/bp", module + "/models/erm", module + "/models/nmf", module + "/models/quantile", module + "/models/selection",
	module + "/models/sice", module + "/models/structure", module + "/models/svm", module + "/solve", module + "/solve/alcd", module + "/solve/ipm",
}

// snippetScope has the variables that the manual's prose introduces, and runs each snippet as the body of a function.
const snippetScope = `
var (
	data   = must(datasets.Load(context.Background(), "example:wine", datasets.Options{}))
	family = formulate.Model{Terms: []formulate.Term{formulate.Absolute{X: data.X, Y: data.Y}, formulate.L1{Lambda: 1}}}
	train  = must(base.ParseCSVToInstancesFromReader(strings.NewReader("x,kind\n-2.0,a\n-1.0,a\n1.0,b\n2.0,b\n"), true))
	test   = train
	file   = strings.NewReader("NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 2\nENDATA\n")
	out    = new(bytes.Buffer)
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func try(place string, snippet func(context.Context) error) {
	if err := snippet(context.Background()); err != nil {
		fmt.Println(place, err)
		os.Exit(1)
	}
}
`

func TestManualGoSnippetsRun(t *testing.T) {
	testkit.SkipSlow(t)
	t.Parallel()
	body := snippetScope + "func main() {\n"
	for _, page := range manual(t) {
		for _, block := range page.blocks {
			if place := fmt.Sprintf("%s:%d", filepath.Base(page.path), block.line); block.is("go") {
				body += fmt.Sprintf("try(%q, func(ctx context.Context) error {\n//line %s\n%sreturn nil\n})\n", place, place, block.text)
			}
		}
	}
	program := "package main\n"
	for _, imported := range snippetImports {
		if regexp.MustCompile(`\b` + path.Base(imported) + `\.[A-Z]`).MatchString(body) {
			program += fmt.Sprintf("import %q\n", imported)
		}
	}
	dir := t.TempDir()
	source, binary := filepath.Join(dir, "main.go"), filepath.Join(dir, "snippets.exe")
	require.NoError(t, os.WriteFile(source, []byte(program+body+"}\n"), 0o600))
	run(t, "..", "go", "build", "-ldflags=-s -w", "-o", binary, source)
	printed := run(t, dir, binary)
	require.Contains(t, printed, "optimal")
	require.NotRegexp(t, "stalled|limit|infeasible|unbounded", printed)
}

var (
	relativeLinks = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	pageHeadings  = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchors  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestManualLinksLeadSomewhere(t *testing.T) {
	for _, page := range manual(t) {
		for _, link := range relativeLinks.FindAllStringSubmatch(page.prose, -1) {
			target := page.path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page.path), link[1])
			}
			require.FileExists(t, target, "a link in %s", page.path)
			if link[2] == "" {
				continue
			}
			text, err := os.ReadFile(target)
			require.NoError(t, err)
			var anchors []string
			for _, heading := range pageHeadings.FindAllStringSubmatch(string(text), -1) {
				anchors = append(anchors, strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
			}
			require.Contains(t, anchors, link[2], "%s links to %s", page.path, target)
		}
	}
}
