package nmf

import (
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestAVocabularyIsReadLikeAnyText(t *testing.T) {
	const words = "oak\nelm\ncod\neel\n"
	var packed strings.Builder
	zipper := gzip.NewWriter(&packed)
	_, err := io.WriteString(zipper, words)
	require.NoError(t, err)
	require.NoError(t, zipper.Close())
	sh := testkit.NewShell(t, map[string]string{
		"counts": strings.Repeat("1 1 0 0\n0 0 1 1\n1 1 1 1\n", 2), "plain": words, "packed": packed.String(), "cut": packed.String()[:20],
		"windows": "\ufeff" + strings.ReplaceAll(words, "\n", "\r\n"), "utf16": "\xff\xfe" + strings.Join(strings.Split(words, ""), "\x00") + "\x00",
	})
	const line = "topics counts --rank 2 -o - --vocabulary "
	want := sh.Run(0, line+"plain").Stdout
	require.Contains(t, want, ",eel,4,")
	for _, file := range []string{"packed", "windows", "utf16"} {
		require.Equal(t, want, sh.Run(0, line+file).Stdout, file)
	}
	require.Contains(t, sh.Run(1, line+"cut").Stderr, "cut:")
}

func TestSharesHaveARowForEachDocument(t *testing.T) {
	sh := testkit.NewShell(t, map[string]string{"counts": "id,oak,elm,cod,eel\na,3,1,0,0\nb,4,2,0,0\nc,2,1,0,0\nd,0,0,1,3\ne,0,0,1,4\n"})
	sh.Run(0, "topics counts --rank 2 --refine 5 --top 2 --shares shares.csv")
	require.Equal(t, "document,topic 1: oak elm,topic 2: eel cod\na,1,0\nb,1,0\nc,1,0\nd,0,1\ne,0,1\n", sh.Read("shares.csv"))
	require.Contains(t, sh.Run(2, "topics counts --rank 2 --shares counts").Stderr, "counts")
}
