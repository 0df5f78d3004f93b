package atomicfile

import (
	"io"
	"os"
	"path/filepath"
)

// Rescue keeps a result that Write has failed to put at path, in a new file beside it, or else in the
// working or the temporary directory. It returns that file, or "" if there is none. What was meant for
// a stream is not kept, since its reader may have left on purpose.
func Rescue(path string, write func(io.Writer) error) string {
	if d, err := resolve(path); err == nil && d.isStream() {
		return ""
	}
	for _, folder := range []string{filepath.Dir(path), ".", os.TempDir()} {
		f, err := os.CreateTemp(folder, "rescued-*-"+filepath.Base(path))
		if err != nil {
			continue
		}
		if finish(f, write) == nil {
			return f.Name()
		}
		_ = os.Remove(f.Name())
	}
	return ""
}
