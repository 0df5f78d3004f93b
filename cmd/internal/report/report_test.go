package report

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTicksAreRound(t *testing.T) {
	for want, ends := range map[string][2]float64{
		"5 10 15 20":                {1, 21},
		"0.92 0.93 0.94 0.95":       {0.912, 0.957},
		"-1.0 -0.5 0 0.5 1.0":       {-1.1, 1.1},
		"0 1e+07 2e+07 3e+07 4e+07": {0, 4.1e7},
		"1":                         {1, 1 + 1e-15},
	} {
		var labels []string
		for _, tick := range roundTicks(ends[0], ends[1]) {
			labels = append(labels, tick.Label)
		}
		require.Equal(t, want, strings.Join(labels, " "))
	}
}

func TestEveryDotSurvivesCompaction(t *testing.T) {
	var svg strings.Builder
	figure := Curves("", "", Axis{Label: "0.123456"}, Axis{}, Series{Y: []float64{3, 1, 2}, Dots: true}, Series{Y: []float64{2, 2}, Dots: true})
	require.NoError(t, figure.WriteSVG(&svg))
	require.NoError(t, xml.Unmarshal([]byte(svg.String()), new(struct{})))
	require.Equal(t, 5, strings.Count(svg.String(), "h0"))
	require.Equal(t, 2, strings.Count(svg.String(), "stroke-linecap"))
	require.Contains(t, svg.String(), ">0.123456<")
}

func TestOnlyColumnsOfNumbersAlignRight(t *testing.T) {
	cells := Figure{Table: [][]string{{"name", "size"}, {"7", "1"}, {"b", "-0.5"}}}.Cells()
	require.Equal(t, []Cell{{"7", false}, {"1", true}}, cells[1])
}
