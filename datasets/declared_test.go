package datasets_test

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/npy"
)

func arffOf(kind, rows string) string {
	return "@relation r / @attribute a numeric / @attribute k " + kind + " / @attribute c {1.1,1.10} / @data / " + rows
}

func TestDeclaredValuesOfARFFAreText(t *testing.T) {
	for text, want := range map[string][]string{
		arffOf("{NA,None,'?'}", "1,NA,1.1 / 2,None,1.10 / 3,'?',1.1"):  {"a", "k=?", "k=NA", "k=None"},
		arffOf("{01,1,1.0}", "1,01,1.1 / 2,1,1.10 / 3,1.0,1.1"):        {"a", "k=1", "k=01", "k=1.0"},
		arffOf("{2,10}", "1,10,1.1 / 2,2,1.10 / 3,2,1.1"):              {"a", "k=2", "k=10"},
		arffOf("string", "1,'02139',1.1 / 2,10001,1.10 / 3,10001,1.1"): {"a", "k=02139", "k=10001"},
	} {
		data := mustRead(t, text, datasets.Options{})
		assert.Equal(t, want, data.FeatureNames)
		assert.Equal(t, []string{"1.1", "1.10"}, data.LabelNames)
		assert.Equal(t, []float64{0, 1, 0}, data.Y)
	}
	gapped := mustRead(t, arffOf("{NA,EU}", "1,NA,1.1 / 2,?,1.10 / 3,EU,1.10"), datasets.Options{Missing: datasets.DropMissing})
	assert.Equal(t, []int{1}, gapped.Input.DroppedRows)
}

func TestNominalNumbersServeWhereNumbersAreNeeded(t *testing.T) {
	const text = "@relation r / @attribute k {1.0,2.0} / @attribute c {1.0,2.50} / @data / 1.0,2.50 / 2.0,1.0"
	assert.Equal(t, []float64{2.5, 1}, mustRead(t, text, datasets.Options{Target: datasets.NumberTarget}).Y)
	assert.Equal(t, []float64{1, 2.5, 2, 1}, values(mustRead(t, text, datasets.Options{Labels: datasets.Unlabelled})))
	trained := &datasets.Encoding{Width: 2, Header: []string{"k", "c"}, Label: 2, Categories: []datasets.Category{{Column: 1, Values: []string{"1", "2"}}}}
	assert.Equal(t, []float64{1, 0, 0, 1}, values(mustRead(t, text, datasets.Options{Labels: datasets.MaybeLabelled, Encoding: trained})))
}

func TestATableMeetsTheCodesAndClassesOfAnARFFModel(t *testing.T) {
	trained := mustRead(t, "@relation r / @attribute k {01,1} / @attribute c {-1,+1} / @data / 01,+1 / 1,-1", datasets.Options{})
	assert.Equal(t, []float64{1, -1}, trained.Y)
	later := mustRead(t, "k,c / 01,+1 / 1,-1", datasets.Options{Labels: datasets.MaybeLabelled, Encoding: trained.Encoding})
	assert.Equal(t, values(trained), values(later))
}

func TestAnIgnoreValueIsNeverData(t *testing.T) {
	nan := float32(math.NaN())
	for _, c := range []struct {
		header  string
		drop    datasets.ColumnList
		cube    []float32
		dropped []int
		want    []float64
	}{
		{"9\nbbl = {1, 0}", "", []float32{9, 1, 2, 9, 3, 1}, []int{0}, []float64{2, 3}},
		{"9", "", []float32{1, 9, 2, 3, 4, 5}, []int{0}, []float64{2, 3, 4, 5}},
		{"9", "2", []float32{1, 9, 2, 3, 4, 5}, nil, []float64{1, 2, 4}},
		{"9", "", []float32{9, 9, 2, 9, 4, 9}, []int{0}, []float64{2, 4}},
		{"0", "", []float32{0, 0, 2, 0, 4, 5}, []int{0}, []float64{2, 0, 4, 5}},
		{"NaN", "", []float32{1, 2, nan, 3, 4, 5}, []int{1}, []float64{1, 2, 4, 5}},
		{"-3.40282e+38", "", []float32{1, 2, 3, 4, -math.MaxFloat32, 5}, []int{2}, []float64{1, 2, 3, 4}},
	} {
		stem := filepath.Join(t.TempDir(), "scene")
		raw, err := binary.Append(nil, binary.LittleEndian, c.cube)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(stem+".rfl", raw, 0o600))
		header := "ENVI\nsamples = 3\nlines = 1\nbands = 2\ndata type = 4\ninterleave = bip\nbyte order = 0\ndata ignore value = " + c.header
		require.NoError(t, os.WriteFile(stem+".hdr", []byte(header), 0o600))
		data, err := datasets.Load(t.Context(), stem+".rfl", datasets.Options{Labels: datasets.Unlabelled, Drop: c.drop})
		require.NoError(t, err)
		assert.Equal(t, c.dropped, data.Input.DroppedRows, c)
		assert.Equal(t, c.want, values(data), c)
	}
}

func TestATransposedCubeHasItsBandsFirst(t *testing.T) {
	var cube strings.Builder
	require.NoError(t, npy.Write(&cube, []float64{1, 2, 3, 4, 0, 6, 11, 12, 13, math.NaN(), 15, 16}, 2, 2, 3))
	options := datasets.Options{Labels: datasets.Unlabelled, Orientation: datasets.SamplesInColumns, Missing: datasets.DropMissing}
	data, err := datasets.Read(t.Context(), strings.NewReader(cube.String()), "cube", options)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 11, 2, 12, 3, 13, 0, 15, 6, 16}, values(data))
	assert.Equal(t, []int{2, 3}, []int{data.Height, data.Width})
}
