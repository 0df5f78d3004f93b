package solvelp

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, func() { os.Exit(cli.Main(Command())) }) }

const profit = `NAME PROFIT
OBJSENSE
 MAX
ROWS
 N GAIN
 L HOURS
COLUMNS
 =CHAIRS GAIN 3 HOURS 1
 TABLES GAIN 4 HOURS 2
RHS
 RHS HOURS 4 GAIN -10
ENDATA
`

func TestAMaximumIsReportedInItsOwnSense(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"profit.mps": profit})
	require.InDelta(t, 22, sh.Run(0, "profit.mps --json --tol 1e-9 -o solution.csv").Summary().Objective, 1e-7)
	lines := strings.Split(strings.TrimSpace(sh.Read("solution.csv")), "\n")
	require.Equal(t, "kind,name,value,dual", lines[0])
	for i, want := range []struct {
		name        string
		value, dual float64
	}{{"'=CHAIRS", 4, 0}, {"TABLES", 0, -2}, {"HOURS", 4, 3}} {
		cells := strings.Split(lines[1+i], ",")
		require.Equal(t, want.name, cells[1])
		require.InDelta(t, want.value, number(t, cells[2]), 1e-6)
		require.InDelta(t, want.dual, number(t, cells[3]), 1e-6)
	}
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return v
}

func TestNoOptimumLeavesAnEarlierSolution(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"solution.csv": "earlier"})
	sh.Stdin = strings.Replace(profit, " L HOURS", " G HOURS", 1)
	require.Equal(t, "unbounded", sh.Run(4, "- --json -o solution.csv").Summary().Status)
	require.Contains(t, sh.Run(4, "-").Stdout, "without end along TABLES\n")
	sh.Stdin = strings.Replace(profit, "HOURS 4", "HOURS -4", 1)
	require.Equal(t, "infeasible", sh.Run(4, "- --json -o solution.csv").Summary().Status)
	require.Equal(t, "earlier", sh.Read("solution.csv"))
	sh.Stdin = profit[:60]
	sh.Run(1, "-")
}

func TestNetlib(t *testing.T) {
	testkit.SkipSlow(t)
	table, err := os.ReadFile(testkit.Data(t, "netlib/optimal.tsv"))
	require.NoError(t, err)
	sh := testkit.NewShell(t, nil)
	for line := range strings.Lines(string(table)) {
		cells := strings.Fields(line)
		if want, err := strconv.ParseFloat(cells[1], 64); err == nil {
			got := sh.Run(0, "--json", testkit.Data(t, "netlib/"+cells[0]+".mps.gz")).Summary()
			require.InDelta(t, want, got.Objective, 1e-6*(1+math.Abs(want)), cells[0])
		}
	}
	infeasible, err := filepath.Glob(testkit.Data(t, "netlib/infeasible/*.mps.gz"))
	require.NoError(t, err)
	require.Len(t, infeasible, 15)
	for _, file := range infeasible {
		require.Equal(t, "infeasible", sh.Run(4, "--json", file).Summary().Status, file)
	}
}
