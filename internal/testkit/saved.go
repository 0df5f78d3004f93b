package testkit

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// OpenWhole loads a saved model, and checks that writing it again loses and changes nothing.
func OpenWhole[M interface{ Write(io.Writer) error }](t testing.TB, path string, load func(string) (M, error)) M {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	model, err := load(path)
	require.NoError(t, err)
	var again strings.Builder
	require.NoError(t, model.Write(&again))
	require.JSONEq(t, string(text), again.String())
	return model
}
