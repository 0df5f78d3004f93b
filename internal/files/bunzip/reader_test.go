package bunzip

import (
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

const shortText = "1 1:0.5 2:0.000001\n-1 3:2\n"

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	packed, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return packed
}

func unpack(packed []byte) ([]byte, error) { return io.ReadAll(NewReader(bytes.NewReader(packed), 2)) }

func TestSeveralBlocksAndStreams(t *testing.T) {
	var squares strings.Builder // Compressed with bzip2 -1, this takes three blocks.
	for i := range 40_000 {
		fmt.Fprintf(&squares, "%d %s\n", i*i%97, strings.Repeat("x", i%7))
	}
	const emptyStream = "BZh9\x17\x72\x45\x38\x50\x90\x00\x00\x00\x00"
	packed := slices.Concat(fixture(t, "squares.bz2"), []byte(emptyStream), fixture(t, "short.bz2"))
	for _, threads := range []int{1, 2, 16} {
		got, err := io.ReadAll(NewReader(iotest.OneByteReader(bytes.NewReader(packed)), threads))
		require.NoError(t, err)
		require.Equal(t, squares.String()+shortText, string(got))
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	packed := fixture(t, "short.bz2")
	for length := 1; length < len(packed); length++ {
		_, err := unpack(packed[:length])
		require.ErrorIs(t, err, io.ErrUnexpectedEOF, length)
	}
}

func TestNoFlippedBitChangesTheText(t *testing.T) {
	packed := fixture(t, "short.bz2")
	for bit := range 8 * len(packed) {
		damaged := bytes.Clone(packed)
		damaged[bit/8] ^= 1 << (bit % 8)
		if got, err := unpack(damaged); err == nil {
			require.Equal(t, shortText, string(got), bit)
		}
	}
}

func TestUndoesTheBzip2Program(t *testing.T) {
	if _, err := exec.LookPath("bzip2"); err != nil {
		t.Skip("the bzip2 program is not installed")
	}
	random := rand.New(rand.NewPCG(1, 2))
	texts := [][]byte{{}, {7}, []byte("aaaa"), []byte("aaaaa"), make([]byte, 6_000_000), bytes.Repeat([]byte("abc"), 20_000)}
	for _, longestRun := range []int{1, 6, 600} {
		var text []byte
		for len(text) < 220_000 {
			// Skewed bytes give long Huffman codes as well as short ones.
			text = append(text, bytes.Repeat([]byte{byte(20 * random.ExpFloat64())}, 1+random.IntN(longestRun))...)
		}
		texts = append(texts, text)
	}
	for i, text := range texts {
		command := exec.CommandContext(t.Context(), "bzip2", "-1")
		command.Stdin = bytes.NewReader(text)
		packed, err := command.Output()
		require.NoError(t, err)
		got, err := unpack(packed)
		require.NoError(t, err, i)
		require.Zero(t, bytes.Compare(text, got), i)
	}
}

func FuzzReader(f *testing.F) {
	f.Add(fixture(f, "short.bz2"))
	f.Fuzz(func(t *testing.T, packed []byte) {
		got, err := unpack(packed)
		if err != nil {
			return
		}
		if want, err := io.ReadAll(bzip2.NewReader(bytes.NewReader(packed))); err == nil {
			require.Equal(t, want, got)
		}
	})
}
