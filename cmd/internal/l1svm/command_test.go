package l1svm

import (
	"bufio"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/libsvm"
	"github.com/sparselp/sparselp/models/svm"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

const pair = "1 1:1\n-1 1:-1\n"

// digits returns some of the example set as LIBSVM text, with the labels taken modulo classes.
func digits(t *testing.T, classes int) string {
	t.Helper()
	data, err := datasets.Load(t.Context(), "example:digits", datasets.Options{})
	require.NoError(t, err)
	for i, y := range data.Y {
		data.Y[i] = float64(int(y)%classes - 1)
	}
	var text strings.Builder
	require.NoError(t, libsvm.Write(&text, &libsvm.Data{X: data.X, Y: data.Y, Features: data.Features}))
	return strings.Join(strings.SplitAfter(text.String(), "\n")[:200], "")
}

func TestTrainPredictInspect(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	got := sh.Run(0, "train --json --scale maxabs example:wine -c 2 -o wine.json --intercept").Summary()
	require.Equal(t, "optimal", got.Status)
	require.Equal(t, "ipm", got.Solver)
	require.InDelta(t, (got.Objective-got.Bound)/got.Objective, got.Gap, 1e-12)

	predicted := testkit.Decode[cli.Predictions](sh.Run(0, "predict wine.json example:wine --json -o labels"))
	require.Greater(t, *predicted.Accuracy, 0.97)
	require.Equal(t, sh.Read("labels"), sh.Run(0, "predict wine.json example:wine").Stdout)
	require.Len(t, strings.Fields(sh.Run(0, "predict wine.json example:wine --scores").Stdout), 178*4)

	require.Contains(t, sh.Run(0, "inspect wine.json").Stdout, "flavanoids")
	described := testkit.Decode[description](sh.Run(0, "inspect wine.json --json"))
	require.Equal(t, got.NonZeros, described.NonZeros)
	require.InDelta(t, 0.5, described.Lambda, 0)
}

func TestStandardInputNotesAndWarnings(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"unlabelled": "1:-2 7:1 8:1\n"})
	sh.Stdin = pair
	require.Contains(t, sh.Run(0, "train - --lambda 4").Stderr, "every weight is zero")
	require.Empty(t, sh.Run(0, "train - -o model").Stderr)
	out := sh.Run(0, "predict model unlabelled")
	require.Equal(t, "-1\n", out.Stdout)
	require.Equal(t, 1, strings.Count(out.Stderr, "note:"))
	require.NotContains(t, out.Stderr, "accuracy")
	require.Contains(t, sh.Run(0, "train - --verbose").Stderr, "iteration 2")
}

func TestExitCodesAndMessages(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"pair": pair, "bad": "1 1:1\n2 1:nan\n", "weights": "1\n2\n3\n", "model": "earlier"})
	for _, c := range []struct {
		code       int
		line, want string
	}{
		{1, "train absent -o model", "absent"},
		{1, "train bad -o model", "bad: line 2"},
		{1, "train pair --sample-weights weights -o model", "3 sample weights for 2 samples"},
		{1, "train pair -o absent/model", "cannot write absent/model"},
		{1, "predict model pair", "not a sparselp-l1svm file"},
		{2, "", "Usage"},
		{2, "trian", "train"},
		{2, "train", "DATA is missing"},
		{2, "train pair --lambda 0", "positive"},
		{2, "train pair --lambda 1 -c 1", "lambda"},
		{2, "train pair --solver magic", "auto"},
		{2, "train pair --time-limit 30", "30s"},
		{2, "train pair --class-weight 1", "LABEL=WEIGHT"},
		{2, "train pair -o pair", "named twice"},
	} {
		out := sh.Run(c.code, c.line)
		require.Contains(t, out.Stderr, c.want, c.line)
		require.Empty(t, out.Stdout, c.line)
	}
	require.Equal(t, "earlier", sh.Read("model"))
	require.Equal(t, pair, sh.Read("pair"))
}

func TestTheTimeLimitStillWritesAModel(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	require.Equal(t, "limit", sh.Run(3, "train example:digits --time-limit 1ns --json -o model").Summary().Status)
	require.Contains(t, sh.Run(0, "inspect model").Stdout, "limit")
}

func TestCtrlCWritesTheBestModelSoFar(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C here")
	}
	sh := testkit.NewShell(t, nil)
	cmd := sh.Command("train example:digits --verbose --tol 1e-15 -o model")
	cmd.Env = append(cmd.Env, "SPARSELP_KERNELS=go")
	stderr, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	lines := bufio.NewScanner(stderr)
	for lines.Scan() && !strings.Contains(lines.Text(), "iteration 2") {
		t.Log(lines.Text())
	}
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	_, err = io.Copy(io.Discard, stderr)
	require.NoError(t, err)
	require.ErrorContains(t, cmd.Wait(), "exit status 3")

	model, err := svm.Load(sh.Path("model"))
	require.NoError(t, err)
	require.Equal(t, "interrupted", model.Summary().Status.String())
	require.Less(t, model.Summary().Objective, 1797.0)
	require.LessOrEqual(t, model.Summary().Bound, 211.9073962)
}

func TestLIBLINEARGivesOurLabels(t *testing.T) {
	for _, classes := range []int{2, 10} {
		for _, flags := range []string{"", "--intercept --scale maxabs", "--lambda 1000"} {
			sh := testkit.NewShell(t, map[string]string{"train": digits(t, classes), "test": digits(t, 3) + "1\n1 99:1\n"})
			sh.Run(0, "train train -o model "+flags)
			sh.Run(0, "export model --format liblinear -o exported")
			sh.Outside("liblinear-predict", "test", "exported", "theirs")
			require.Equal(t, sh.Read("theirs"), sh.Run(0, "predict model test").Stdout)
		}
	}
}

func TestClpGivesOurObjective(t *testing.T) {
	for _, classes := range []int{2, 4} {
		for _, flags := range []string{"", "--intercept --class-weight balanced --scale maxabs --lambda 0.3"} {
			sh := testkit.NewShell(t, map[string]string{"data": digits(t, classes)})
			ours := sh.Run(0, "train data --json --tol 1e-7 "+flags).Summary()
			sh.Run(0, "train data --write-lp primal.mps "+flags)
			sh.Run(0, "train data --write-lp dual.mps --lp-form dual "+flags)
			require.InEpsilon(t, ours.Objective, sh.ClpOptimum("primal.mps"), 1e-6)
			require.InEpsilon(t, -ours.Objective, sh.ClpOptimum("dual.mps"), 1e-6)
		}
	}
}

func TestConfusionCountsUnknownLabels(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{"train.csv": "x,y\n-2,no\n2,yes\n", "test.csv": "x,y\n-1,no\n1,no\n3,yes\n5,maybe\n"})
	got := testkit.Decode[struct{ Confusion confusion }](shell.Run(0, "train train.csv --test test.csv --json")).Confusion
	require.Equal(t, confusion{Labels: []string{"no", "yes", "maybe"}, Counts: [][]int{{1, 1}, {0, 1}, {0, 1}}}, got)
}

func TestCrossValidationAtItsEdges(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{"rare": "1 1:1\n1 1:2\n1 1:1.5\n2 1:-1\n2 1:-2\n2 1:-3\n3 2:1\n"})
	require.Contains(t, shell.Run(0, "train rare --cv 3 --intercept").Stderr, "not every fold tests them: 3\n")
	require.Equal(t, "limit", shell.Run(3, "train example:digits --cv 5 --time-limit 1ns --json -o model.json").Summary().Status)
	require.FileExists(t, shell.Path("model.json"))
}

func TestAWrongTestPathIsFoundBeforeTraining(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"pair": pair})
	require.Contains(t, sh.Run(1, "train pair --test absent -o model.json").Stderr, "--test")
	require.NoFileExists(t, sh.Path("model.json"))
}
