package number

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var decimal = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func requireSameAsStrconv(t *testing.T, text string) {
	t.Helper()
	want, err := strconv.ParseFloat(text, 64)
	got, ok := Parse([]byte(text))
	require.Equal(t, err == nil && decimal.MatchString(text), ok, text)
	if ok {
		require.Equal(t, math.Float64bits(want), math.Float64bits(got), text)
	}
}

func TestRoundsLikeStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30_000 {
		value := random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		requireSameAsStrconv(t, strconv.FormatFloat(value, "efg"[random.IntN(3)], random.IntN(22)-1, 64))
	}
}

func TestScanStopsAfterTheNumber(t *testing.T) {
	for text, want := range map[string]int{"1.5 2": 3, "-2:1": 2, "3e": 1, "3e+x": 1, "4e2,": 3, "x": 0, "-.": 0} {
		_, length := Scan(text)
		assert.Equal(t, want, length, text)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"", ".", "-", "+1", "-0", "1.", ".5", "1e", "1E+2", "nan", "Inf", "0x10", "1_000", "1e22", "1e23", "1e-22", "1e-23", "1e309",
		"1e-400", "9007199254740991", "9007199254740993", "18446744073709551617", "0e99999999999999999999", "4.9e-324",
		"0." + strings.Repeat("0", 30) + "1e31",
	} {
		f.Add(seed)
	}
	f.Fuzz(requireSameAsStrconv)
}
