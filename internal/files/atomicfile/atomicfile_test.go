package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func writing(text string, ending error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, ending)
	}
}

func TestAFailedWriteLeavesTheEarlierFileAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "model")
	require.NoError(t, Check(path))
	require.NoError(t, Write(path, writing("first", nil)))
	require.ErrorIs(t, Write(path, writing(string(make([]byte, 1<<20)), io.ErrShortWrite)), io.ErrShortWrite)

	text, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, "first", string(text))
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestALinkKeepsPointingAtTheNewContents(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	require.NoError(t, Write(target, writing("old", nil)))
	if err := os.Symlink(target, link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	require.NoError(t, Write(link, writing("new", nil)))
	text, err := os.ReadFile(target)
	require.NoError(t, err)
	require.Equal(t, "new", string(text))
}

func TestUnwritablePlacesAreNamed(t *testing.T) {
	dir := t.TempDir()
	require.ErrorContains(t, Check(dir), "it is a directory")
	require.ErrorContains(t, Check(filepath.Join(dir, "absent", "model")), "check that its directory exists")
}

func TestAFullDeviceIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no /dev/full here")
	}
	require.ErrorContains(t, Write("/dev/full", writing("text", nil)), "no space left")
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func TestAFileThatCannotBeReplacedIsWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, Write("model", writing("the longer one", nil)))
	rename = func(string, string) error { return os.ErrPermission }
	defer func() { rename = os.Rename }()
	require.Error(t, Write("model", writing("half", io.ErrShortWrite)))
	require.Equal(t, "the longer one", read(t, "model"))
	require.NoError(t, Write("model", writing("short", nil)))
	require.Equal(t, "short", read(t, "model"))
	require.ErrorIs(t, Write("new", writing("text", nil)), os.ErrPermission)
	entries, err := os.ReadDir(".")
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestLinksLeadToFilesThatAreNotThereYet(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("store/deep", 0o700))
	for link, target := range map[string]string{"link": "store/next", "store/next": "out", "deep": "store/deep", "loop": "loop"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip("no symbolic links here:", err)
		}
	}
	whole, err := filepath.Abs("store/out")
	require.NoError(t, err)
	for range 2 {
		for path, same := range map[string]bool{"./store/out": true, whole: true, "link": true, "deep/../out": true, "out": false, "store/other": false} {
			require.Equal(t, same, Same("store/out", path), path)
		}
		require.NoError(t, Write("link", writing("text", nil)))
		require.Equal(t, "text", read(t, "store/out"))
	}
	require.False(t, Same(os.DevNull, os.DevNull))
	require.Error(t, Check("loop"))
}
