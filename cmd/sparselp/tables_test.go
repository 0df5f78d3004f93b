package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

// withTables returns a shell in a copy of testdata/tables, whose files were once misread or refused.
func withTables(t *testing.T, more map[string]string) *testkit.Shell {
	t.Helper()
	sh := testkit.NewShell(t, more)
	require.NoError(t, os.CopyFS(sh.Dir, os.DirFS("testdata/tables")))
	return sh
}

const (
	svmFlags = " --intercept --lambda 0.1"
	// These are the optima of clean.csv and genes-clean.csv, as SciPy finds them.
	cleanOptimum = 5.89333
	genesOptimum = 26.49335
)

func TestUntidyFilesGiveTheRightOptimum(t *testing.T) {
	sh := withTables(t, map[string]string{"b-typed.csv": "0\n1.0\n"})
	for want, lines := range map[float64][]string{
		genesOptimum: {
			"entrez-header.csv", "atlas-header.tsv", "atlas-header.tsv --header yes", "time-column.csv", "time-column.csv --drop 1",
			"genes-in-rows.tsv --transpose", "dup-genes.csv", "yfinance.csv", "gct.gct", "gct.gct --transpose", "geo.txt",
		},
		cleanOptimum: {
			"pandas-default-cols-target.csv", "id-column.csv", "pandas-index-twice.csv", "wdbc.csv --label diagnosis", "X.npy --labels y.npy",
			"sparse.arff", "dense.arff", "category-middle.csv --drop sex", "category-first.csv --row-names sex",
		},
		0.2:     {"category-first.csv"},
		6.31759: {"label-first.csv"},
		5.66429: {"booleans.csv", "category-middle.csv"},
		2:       {"b-pandas.csv --matrix A-pandas-int.csv", "b-pandas.csv --matrix A.csv", "b-pandas.csv --matrix A-pandas-int.csv --header yes"},
		1:       {"b-typed.csv --matrix A.csv"},
		1500:    {"measured-first.csv --label measured"},
	} {
		command := "l1svm train" + svmFlags
		switch want {
		case genesOptimum:
			command = "sice fit --lambda 0.2"
		case 1, 2, 1500:
			command = "bp recover"
		}
		for _, line := range lines {
			assert.InEpsilon(t, want, sh.Run(0, command+" --json "+line).Summary().Objective, 1e-4, line)
		}
	}
}

func TestUntidyFilesGiveTheRightAnchors(t *testing.T) {
	sh := withTables(t, nil)
	for _, line := range []string{
		"wavelength-header.csv", "wavelength-column.csv --anchors-from features", "wavelength-column.csv --transpose", "counts-pandas.csv",
		"pixel-xy.csv --drop x,y", "pixel-xy.csv --drop 1-2", "sparse.npz", "envi.hdr", "envi.img", "cube.npy", "cube.mat --transpose --array V",
		"slightly-negative.csv --clip",
	} {
		got := testkit.Decode[struct{ Anchors []int }](sh.Run(0, "nmf fit --rank 3 --json "+line))
		assert.Equal(t, []int{2, 4, 6}, got.Anchors, line)
	}
}

func TestDoubtsAndRefusalsNameTheirRemedy(t *testing.T) {
	sh := withTables(t, nil)
	sh.Run(0, "l1svm train clean.csv -o m.json"+svmFlags)
	sh.Run(0, "l1svm train pm1.svm -o pm1.json"+svmFlags)
	sh.Run(0, "l1svm train zero-based.svm --lambda 0.1 -o z.json")
	for _, c := range []struct {
		code       int
		line, want string
	}{
		{0, "l1svm train nmr-classes.csv", "9 samples, 8 features, 2 classes"},
		{0, "l1svm train id-column.csv", `"Id" identifies the rows`},
		{0, "l1svm train id-column.csv --row-names none", "4 features"},
		{0, "l1svm train empty-row-name.csv", "14 samples, 3 features"},
		{0, "l1svm train name-last.csv", "every sample is its own class"},
		{0, "l1svm train X.npy", "--labels"},
		{1, "l1svm train wdbc.csv", "--label diagnosis"},
		{1, "l1svm train labels-only.svm", "add a column of zeros"},
		{2, "l1svm train X.npy --labels y.npy -o y.npy", "named twice"},
		{1, "l1svm predict m.json test-allnan-row.csv", "line 5"},
		{0, "l1svm predict m.json test-allnan-row.csv --missing mean", "samples     12"},
		{0, "l1svm predict m.json test-period.csv", "83.33%"},
		{0, "l1svm predict m.json test-extra-text.csv", "83.33%"},
		{0, "l1svm predict m.json test-empty.csv", "samples     12\ninput"},
		{0, "l1svm predict m.json test-index-noheader.csv", "no classes of the model"},
		{0, "l1svm predict m.json test-index-noheader.csv --row-names 1", "samples     12\ninput"},
		{0, "l1svm predict pm1.json zero-one.svm", `no classes of the model, so their rows count as wrong: "0"`},
		{1, "l1svm predict z.json zero-based-features.csv", "--drop 1"},
		{0, "l1svm predict z.json zero-based-features.csv --drop 1", "1\n1\n0\n0\n"},
		{0, "sice fit atlas-header.tsv --lambda 0.2", "--header no"},
		{0, "sice fit atlas-header.tsv --lambda 0.2 --header no", "17 rows"},
		{0, "sice fit genes-in-rows.tsv --lambda 0.2 --ridge 0.1", "--transpose"},
		{0, "sice fit tenx --lambda 0.6", "among 4 variables"},
		{0, "sice fit tenx/matrix.mtx --lambda 0.6 --transpose", "among 4 variables"},
		{0, "sice fit dup-genes.csv --lambda 0.2 --edges -", "MDM2,MDM2.1,"},
		{1, "sice fit returns.csv --lambda 0.2", `line 2, column 5 ("ACTB"): the cell is empty`},
		{0, "sice fit returns.csv --lambda 0.2 --missing drop", "15 rows"},
		{1, "sice fit corr-zero-diag.txt --covariance --lambda 0.2", "the diagonal is zero"},
		{1, "sice fit clean.csv --lambda 0.2", "--drop diagnosis"},
		{0, "sice fit unused-index.svm --lambda 0.2 -o -", "% 1: 1\n% 2: 3\n2 2"},
		{0, "nmf fit pixel-xy.csv --rank 3", "--drop x,y"},
		{0, "nmf fit cube.mat --rank 3", "--transpose"},
		{0, "nmf fit docword.txt --rank 3", "6 rows, 4 columns"},
		{1, "nmf fit slightly-negative.csv --rank 3", "--clip"},
		{0, "bp recover measured-first.csv", "--label measured"},
		{0, "bp recover dct-1based.csv --transform dct --length 64", "24 non-zeros from 24 measurements is no recovery"},
		{0, "bp recover time-samples.csv --transform dct --length 64", "is no recovery"},
		{1, "bp recover complex.npy --matrix A.csv", "a.real, a.imag"},
		{0, "bp recover fft-complex.csv --transform fourier --length 64", "nonzeros    2\n"},
		{0, "bp recover time-samples.csv --transform identity --basis dct --length 64", "nonzeros    2\n"},
		{0, "bp recover sequency.csv --transform hadamard --order sequency --length 64 -o -", "5,3"},
	} {
		out := sh.Run(c.code, c.line)
		assert.Contains(t, out.Stdout+out.Stderr, c.want, c.line)
		assert.NotContains(t, out.Stderr, "Options.", c.line)
	}
}

func TestTheSummarySaysHowATableWasRead(t *testing.T) {
	sh := withTables(t, nil)
	assert.Contains(t, sh.Run(0, "erm train category-first.csv --drop area --json").Stdout,
		`"input":{"format":"table","rows":12,"columns":5,"features":4,"header":true,"label":"diagnosis","row_names":null,"dropped":["area"],"encoded":["sex"]}`)
	assert.Contains(t, sh.Run(0, "l1svm path id-column.csv").Stdout, "table, 12 rows, 5 columns, header; label diagnosis; row names Id\n")
}

func TestPredictionGivesALinePerRow(t *testing.T) {
	sh := withTables(t, map[string]string{
		"train": "id,colour,x,kind\n1,red,0,a\n2,red,NA,a\n3,blue,0,b\n4,blue,0,b\n", "weights": "1\n100\n1\n1\n",
		"test": "x,colour,id\n0,blue,007\n,red,8\n0,red,9\n",
	})
	// With the heavy row dropped, its weight goes too: w = (1, −1), or any as cheap.
	require.InDelta(t, 0.2, sh.Run(0, "l1svm train train --missing drop --sample-weights weights --lambda 0.1 -o m --json").Summary().Objective, 1e-4)
	sh.Run(0, "l1svm predict m test --missing drop --with-names --with-header -o out.csv")
	require.Equal(t, "id,kind\n007,b\n8,NA\n9,a\n", sh.Read("out.csv"))
	require.Equal(t, "b\na\na\n", sh.Run(0, "l1svm predict m test --missing mean").Stdout)

	sh.Run(0, "l1svm train labels.csv --lambda 0.1 -o l.json")
	require.Equal(t, "'=1+1\n'=1+1\ntwo\\nlines\ntwo\\nlines\n", sh.Run(0, "l1svm predict l.json labels.csv").Stdout)
	sh.Run(0, "sice fit control-name.csv --lambda 0.1 --report r.html")
	require.False(t, strings.ContainsRune(sh.Read("r.html"), 1), "the report has a control character")
}
