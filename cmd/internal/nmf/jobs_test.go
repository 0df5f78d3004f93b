package nmf

import (
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/files/npy"
	"github.com/sparselp/sparselp/internal/testkit"
)

type angles struct {
	Mean      float64 `json:"mean_angle_degrees"`
	Materials []struct{ Known int }
}

func TestRealScenesBeatNFINDR(t *testing.T) {
	testkit.SkipSlow(t)
	for _, c := range []struct {
		scene, known, rank string
		degrees            float64
	}{{"jasper.mat", "jasper.mat", "4", 9.2}, {"samson.npy", "samson.endmembers.npy", "3", 4.0}} {
		out := testkit.NewShell(t, nil).Run(0, "unmix --json --rank "+c.rank, testkit.Data(t, "matrix/"+c.scene), "--known", testkit.Data(t, "matrix/"+c.known))
		mean := testkit.Decode[angles](out).Mean
		require.Positive(t, mean, c.scene)
		require.Less(t, mean, c.degrees, c.scene)
	}
}

func TestACubeGivesMapsAndMeetsKnownSpectra(t *testing.T) {
	var cube strings.Builder
	require.NoError(t, npy.Write(&cube, []float64{4, 7, 0, 1, 0, 7, 4, 1, 3, 7, 1, 1, 2, 7, 2, 1, 1, 7, 3, 1, 2, 7, 2, 1}, 2, 3, 4))
	shell := testkit.NewShell(t, map[string]string{"cube.npy": cube.String(), "whole": "0 0 4 1\n4 0 0 1\n", "kept": "0 4 1\n4 0 1\n"})
	for _, known := range []string{"whole", "kept"} {
		found := testkit.Decode[angles](shell.Run(0, "unmix cube.npy --rank 2 --drop 2 --maps maps --json --known", known))
		require.InDelta(t, 0, found.Mean, 1e-4)
		require.Equal(t, []struct{ Known int }{{2}, {1}}, found.Materials)
	}
	picture, err := png.Decode(strings.NewReader(shell.Read("maps/material-1.png")))
	require.NoError(t, err)
	for pixel, share := range []float64{1, 0, 0.75, 0.5, 0.25, 0.5} {
		shade, _, _, _ := picture.At(pixel%3, pixel/3).RGBA()
		require.InDelta(t, share, float64(shade)/0xffff, 0.005)
	}
	require.Contains(t, shell.Run(2, "unmix cube.npy --rank 2 --shape 3x2").Stderr, "2 × 3 pixels")
	require.Contains(t, shell.Run(2, "unmix cube.npy --rank 2 --known kept --spectra kept").Stderr, "named twice")
}

func TestWordsKeepTheirNamesBesideDroppedColumns(t *testing.T) {
	shell := testkit.NewShell(t, map[string]string{
		"counts": strings.Repeat("9 1 1 0 0 9\n9 1 1 0 0 9\n9 0 0 1 1 9\n", 5), "all": "the\ncat\ndog\nsun\nrain\nof\n", "kept": "cat\ndog\nsun\nrain\n",
		"negative": "1 1 0 0\n0 -1 1 1\n",
	})
	for flags, want := range map[string][]string{"--vocabulary all": {"sun", "rain"}, "--vocabulary kept": {"sun", "rain"}, "": {"4", "5"}} {
		found := testkit.Decode[struct{ Topics []topic }](shell.Run(0, "topics counts --rank 2 --drop 1,6 --top 2 --json "+flags))
		require.ElementsMatch(t, want, found.Topics[1].Words)
		require.ElementsMatch(t, []int64{4, 5}, found.Topics[1].Columns)
	}
	require.Contains(t, shell.Run(1, "topics counts --rank 2 --vocabulary kept").Stderr, "4 lines")
	require.Contains(t, shell.Run(1, "topics negative --rank 2").Stderr, "--clip")
	shell.Run(0, "topics negative --rank 2 --clip")
}
