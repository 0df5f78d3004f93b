package input

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodesUnicode(t *testing.T) {
	const want = "größe,名\n1,2\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		content, err := e.NewEncoder().Bytes([]byte(want))
		require.NoError(t, err)
		got, err := readText(t, content)
		require.NoError(t, err, e)
		assert.Equal(t, want, got, e)
	}
}

func TestUnifiesLineEndsAcrossReads(t *testing.T) {
	content, want := strings.Repeat("a\r\nb\rc\n\r\n\r\r\n", 100), strings.Repeat("a\nb\nc\n\n\n\n", 100)
	for _, r := range []io.Reader{strings.NewReader(content), iotest.OneByteReader(strings.NewReader(content))} {
		var got strings.Builder
		require.NoError(t, copyText(t.Context(), &got, r))
		assert.Equal(t, want, got.String())
	}
}

func TestNamesForeignFormats(t *testing.T) {
	for content, want := range map[string]string{
		"PK\x03\x04rest": "zip archive", "\x89HDF\r\n": "HDF5", "a.tar" + strings.Repeat("\x00", 500): "binary data",
	} {
		_, err := readText(t, []byte(content))
		assert.ErrorContains(t, err, want)
	}
}

// endless repeats its text for ever, or at least the part of it that fits in a read.
type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestRefusesEndlessText(t *testing.T) {
	for pattern, want := range map[string]error{
		"1:1 ": errLongLine, " ": errIdle, "\t   \t   \n": errIdle, "# a note\n": errIdle, ",,,,,,,,\n": errIdle,
	} {
		err := copyText(t.Context(), io.Discard, endless(strings.Repeat(pattern, 4096)))
		require.ErrorIs(t, err, want, pattern)
		require.ErrorContains(t, err, "data: line ")
	}
	require.ErrorIs(t, copyText(t.Context(), io.Discard, endless("")), io.ErrNoProgress)
}

func TestQuoteShortensAndEscapes(t *testing.T) {
	assert.Equal(t, `"a\x1b\xff"`, Quote("a\x1b\xff"))
	assert.Equal(t, `"a`+strings.Repeat("é", 23)+`…"`, Quote("a"+strings.Repeat("é", 100)))
}
