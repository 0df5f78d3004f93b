package input

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
)

var rows = strings.Repeat("1 1:0.5 3:2\n-1 2:1.25\n", 50)

// packedRows returns rows in each compressed format.
func packedRows(t testing.TB) map[string][]byte {
	t.Helper()
	var gzipped, xzipped, zstandard bytes.Buffer
	xzWriter, err := xz.WriterConfig{BlockSize: 400, DictCap: 4096}.NewWriter(&xzipped)
	require.NoError(t, err)
	zstdWriter, err := zstd.NewWriter(&zstandard)
	require.NoError(t, err)
	for _, w := range []io.WriteCloser{gzip.NewWriter(&gzipped), xzWriter, zstdWriter} {
		_, err := io.WriteString(w, rows)
		require.NoError(t, err)
		require.NoError(t, w.Close())
	}
	bzipped, err := os.ReadFile("testdata/rows.bz2")
	require.NoError(t, err)
	return map[string][]byte{"gzip": gzipped.Bytes(), "xz": xzipped.Bytes(), "zstd": zstandard.Bytes(), "bzip2": bzipped}
}

func copyText(ctx context.Context, w io.Writer, r io.Reader) error {
	text, err := OpenText(ctx, r, "data", 0)
	if err != nil {
		return err
	}
	defer text.Close()
	text.Peek(7)
	_, err = io.Copy(w, text)
	return err
}

func readText(t *testing.T, content []byte) (string, error) {
	t.Helper()
	var text strings.Builder
	err := copyText(t.Context(), &text, bytes.NewReader(content))
	return text.String(), err
}

func TestDecompressesJoinedFiles(t *testing.T) {
	for format, packed := range packedRows(t) {
		got, err := readText(t, slices.Concat(packed, packed))
		require.NoError(t, err, format)
		assert.Equal(t, rows+rows, got, format)
	}
}

func TestSkipsPaddingAndSkippableFrames(t *testing.T) {
	packed := packedRows(t)
	for _, content := range [][]byte{
		slices.Concat([]byte("\x50\x2a\x4d\x18\x01\x00\x00\x00x"), packed["zstd"]),
		slices.Concat(packed["xz"], make([]byte, 8)),
		slices.Concat(packed["gzip"], make([]byte, 1)), slices.Concat(packed["gzip"], make([]byte, 513)),
		slices.Concat(packed["bzip2"], make([]byte, 1)), slices.Concat(packed["bzip2"], make([]byte, 513)),
	} {
		got, err := readText(t, content)
		require.NoError(t, err)
		assert.Equal(t, rows, got)
	}
}

func TestAHoleIsNoPadding(t *testing.T) {
	packed := packedRows(t)
	for _, format := range []string{"gzip", "bzip2"} {
		_, err := readText(t, slices.Concat(packed[format], make([]byte, 512), packed[format]))
		assert.ErrorContains(t, err, "damaged", format)
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for format, packed := range packedRows(t) {
		twice := slices.Concat(packed, packed)
		for length := len(xzMagic); length < len(packed)+20; length++ {
			if length != len(packed) {
				_, err := readText(t, twice[:length])
				require.ErrorContains(t, err, "cut short", "%s, %d of %d bytes", format, length, len(packed))
				require.ErrorContains(t, err, "data: ")
			}
		}
	}
}

func TestDamageIsAnError(t *testing.T) {
	for format, packed := range packedRows(t) {
		packed[len(packed)-6] ^= 0x10
		_, err := readText(t, packed)
		assert.ErrorContains(t, err, "the "+format+" data is")
	}
}

func TestReaderErrorsPassThrough(t *testing.T) {
	broken := fmt.Errorf("connection lost: %w", io.EOF)
	contents := packedRows(t)
	contents["plain"] = []byte(rows)
	for format, content := range contents {
		for _, length := range []int{0, 20, len(content)} {
			err := copyText(t.Context(), io.Discard, io.MultiReader(bytes.NewReader(content[:length]), iotest.ErrReader(broken)))
			require.ErrorIs(t, err, broken, format)
		}
	}
}

func TestRefusesHugeWindows(t *testing.T) {
	for _, header := range []string{
		xzMagic + "\x00\x04\xe6\xd6\xb4\x46" + "\x02\x00\x21\x01\x28\x00\x00\x00\xe6\xa0\x11\xb3",
		"\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00",
	} {
		_, err := readText(t, []byte(header))
		assert.ErrorIs(t, err, errWindow)
	}
}

func TestRefusesABomb(t *testing.T) {
	encoder, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	frame := encoder.EncodeAll(bytes.Repeat([]byte("1 1:1\n"), 1<<20), nil)
	stream, err := Open(t.Context(), bytes.NewReader(bytes.Repeat(frame, 100)), "bomb", 0)
	require.NoError(t, err)
	defer stream.Close()
	n, err := io.Copy(io.Discard, stream)
	require.ErrorIs(t, err, errExpansion)
	assert.Less(t, n, int64(expansionAllowance+1<<20))
}

func TestCancellationInterruptsABlockedReader(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	idle, feed := io.Pipe()
	defer feed.Close()
	go func() {
		_, _ = io.WriteString(feed, rows)
		cancel()
	}()
	require.ErrorIs(t, copyText(ctx, io.Discard, idle), context.Canceled)
}

func FuzzOpenText(f *testing.F) {
	for _, packed := range packedRows(f) {
		f.Add(packed)
	}
	f.Add([]byte("\xff\xfe1\x00\r\x00\n\x00"))
	f.Fuzz(func(t *testing.T, content []byte) {
		text, err := readText(t, content)
		require.NotContains(t, text, "\r")
		if err != nil {
			require.ErrorContains(t, err, "data: ")
		}
	})
}
