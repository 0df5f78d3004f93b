package sice

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func records(t *testing.T, text string) [][]string {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	return all[1:]
}

func TestIgraphReadsTheGraphML(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import igraph").Run() != nil {
		t.Skip(python + " has no igraph; install python3-igraph")
	}
	names, rng := []string{"a<b", "x&'y'", "größe", "alone"}, testkit.Rand(1)
	table := strings.Join(names, ",") + "\n"
	for range 300 {
		v := testkit.Normals(rng, 4)
		table += fmt.Sprintf("%v,%v,%v,%v\n", v[0], v[0]+v[1], v[2]-v[0]-v[1], v[3])
	}
	shell := testkit.NewShell(t, map[string]string{"data.csv": table})
	shell.Run(0, "fit data.csv --lambda 0.2 --edges edges.csv")
	shell.Run(0, "fit data.csv --lambda 0.2 --edges edges.graphml")
	var graph struct {
		Directed         bool
		Names            []string
		Ends             [][2]int
		Weights, Partial []float64
	}
	require.NoError(t, json.Unmarshal([]byte(shell.Outside(python, "-c", `import igraph, json
g = igraph.Graph.Read_GraphML("edges.graphml")
print(json.dumps(dict(directed=g.is_directed(), names=g.vs["name"], ends=g.get_edgelist(), weights=g.es["weight"], partial=g.es["partial_correlation"])))`)), &graph))
	require.False(t, graph.Directed)
	require.Equal(t, names, graph.Names)
	edges := records(t, shell.Read("edges.csv"))
	require.GreaterOrEqual(t, len(edges), 2)
	require.Len(t, graph.Ends, len(edges))
	for e, edge := range edges {
		partial, err := strconv.ParseFloat(edge[len(edge)-1], 64)
		require.NoError(t, err)
		require.Equal(t, edge[0], names[graph.Ends[e][0]])
		require.Equal(t, edge[1], names[graph.Ends[e][1]])
		require.InDeltaSlice(t, []float64{partial, math.Abs(partial)}, []float64{graph.Partial[e], graph.Weights[e]}, 1e-9)
	}
}

func TestTheStrongestEdgesOfStocksStayWithinASector(t *testing.T) {
	testkit.SkipSlow(t)
	text, err := os.ReadFile(testkit.Data(t, "matrix/stocks.sectors.csv"))
	require.NoError(t, err)
	sectors := map[string]string{}
	for _, stock := range records(t, string(text)) {
		sectors[stock[0]] = stock[1]
	}
	shell := testkit.NewShell(t, nil)
	shell.Run(0, "fit --correlation normal-scores --lambda 0.2 --edges edges.csv", testkit.Data(t, "matrix/stocks.csv.gz"))
	for _, edge := range records(t, shell.Read("edges.csv"))[:10] {
		require.NotEmpty(t, sectors[edge[0]])
		require.Equal(t, sectors[edge[0]], sectors[edge[1]], "%v", edge)
	}
}
