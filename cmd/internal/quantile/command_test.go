package quantile

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

const houses = "id,town,rooms,price\n1,a,1,10\n2,a,2,20\n3,a,3,30\n4,a,4,100\n5,b,1,15\n6,b,2,25\n7,b,3,35\n8,a,5,50\n"

func TestTrainPredictAndInspect(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"houses.csv": houses, "new.csv": "rooms,town\n6,b\n"})
	require.InEpsilon(t, 30, sh.Run(0, "train houses.csv --json -o m.json --report r.html").Summary().Objective, 1e-6)
	predicted, err := strconv.ParseFloat(strings.TrimSpace(sh.Run(0, "predict m.json new.csv").Stdout), 64)
	require.NoError(t, err)
	require.InDelta(t, 65, predicted, 1e-3)
	require.Regexp(t, `(?s)rooms.*town=b`, sh.Run(0, "inspect m.json").Stdout)

	sh.Run(0, "train houses.csv --quantile 0.9,0.5 -o m.json")
	lines := strings.Split(sh.Run(0, "predict m.json new.csv --with-header").Stdout, "\n")
	require.Equal(t, "quantile_0.5\tquantile_0.9", lines[0])
	require.Len(t, strings.Split(lines[1], "\t"), 2)
}

func TestTheWrittenProgramHasTheSameOptimum(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	const line = "train example:wine --label 1 --quantile 0.8 --lambda 2 "
	sh.Run(0, line+"--write-lp q.mps")
	require.InEpsilon(t, sh.ClpOptimum("q.mps"), sh.Run(0, line+"--json").Summary().Objective, 1e-6)
}

func TestAPathWritesTheModelOfEachLambda(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"houses.csv": houses})
	sh.Run(0, "path houses.csv --lambdas 100,0.001 --models all --test houses.csv")
	require.Contains(t, sh.Run(0, "inspect all/001-lambda-100.json").Stdout, "0 nonzeros")
	require.Contains(t, sh.Run(0, "inspect all/002-lambda-0.001.json").Stdout, "rooms")
}

func TestMistakesNameTheirRemedy(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"houses.csv": houses})
	require.Contains(t, sh.Run(2, "train houses.csv --quantile 90").Stderr, "below 1")
	require.Contains(t, sh.Run(2, "train houses.csv --one-se").Stderr, "--cv")
	require.Contains(t, sh.Run(2, "train houses.csv --quantile 0.1,0.9 --write-lp q.mps").Stderr, "one quantile")
	require.Contains(t, sh.Run(1, "train houses.csv --label town").Stderr, "number")
}

// writeNPY saves a matrix of float32, by rows or by columns.
func writeNPY(t *testing.T, path string, x mat.Matrix, fortran string) {
	t.Helper()
	rows, cols := x.Dims()
	file := fmt.Appendf([]byte("\x93NUMPY\x01\x00\x76\x00"), "%-117s\n", fmt.Sprintf("{'descr': '<f4', 'fortran_order': %s, 'shape': (%d, %d), }", fortran, rows, cols))
	if fortran == "True" {
		x = x.T()
	}
	for _, v := range mat.DenseCopyOf(x).RawMatrix().Data {
		file = binary.LittleEndian.AppendUint32(file, math.Float32bits(float32(v)))
	}
	require.NoError(t, os.WriteFile(path, file, 0o600))
}

func TestAMappedFileGivesWhatACopyDoes(t *testing.T) {
	sh, x := testkit.NewShell(t, nil), testkit.Dense(testkit.Rand(1), 12_000, 5, 1)
	writeNPY(t, sh.Path("c.npy"), x, "False")
	writeNPY(t, sh.Path("f.npy"), x, "True")
	writeNPY(t, sh.Path("y.npy"), x.Slice(0, 12_000, 1, 2), "False")
	data, err := datasets.Load(t.Context(), sh.Path("f.npy"), datasets.Options{KeepDense: true})
	require.NoError(t, err)
	require.NotNil(t, data.Dense)
	// Filling in missing cells needs a copy.
	want := sh.Run(0, "train c.npy --label 2 --drop 4 --missing mean --json --tol 1e-7").Summary().Objective
	for _, line := range []string{"c.npy --label 2 --drop 4", "f.npy --label 2 --drop 4", "c.npy --labels y.npy --drop 2,4"} {
		require.InEpsilon(t, want, sh.Run(0, "train --json --tol 1e-7 --report r.html "+line).Summary().Objective, 2e-7, line)
	}
	x.Set(7000, 3, math.NaN())
	writeNPY(t, sh.Path("c.npy"), x, "False")
	require.Contains(t, sh.Run(1, "train c.npy").Stderr, "7001")
}
