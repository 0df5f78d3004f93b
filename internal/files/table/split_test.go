package table

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSplit(t *testing.T) {
	assert.Equal(t, []string{"a, b", `say "hi"`, "", `5" pipe`, ""}, split(` "a, b" ,"say ""hi""",, 5" pipe,`, ','))
	assert.Equal(t, []string{"", "a b", "", "1"}, split("\ta b\t\t 1 ", '\t'))
	assert.Equal(t, []string{"a b", "1", "", "2"}, split("  \"a b\" \t1   \"\"\t2 ", blanks))
	assert.Equal(t, []string{`"1"2`, "3"}, split(`"1"2,3`, ','))
}

func FuzzSplitUndoesEncodingCSV(f *testing.F) {
	f.Add(`a,"b`, " c\nd ")
	f.Fuzz(func(t *testing.T, first, second string) {
		var line strings.Builder
		require.NoError(t, csv.NewWriter(&line).WriteAll([][]string{{first, second}}))
		text := strings.TrimSuffix(line.String(), "\n")
		require.Equal(t, []string{trim(first), trim(second)}, split(text, ','))
		require.False(t, endsInQuotes(text, false))
	})
}
