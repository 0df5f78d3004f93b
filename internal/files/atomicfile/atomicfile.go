// Package atomicfile writes a file whole or not at all, on every operating system.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write puts what write produces at path. Until it is complete and on disk, an earlier file of
// that name stays as it was. Devices and pipes, which cannot be replaced, are written directly.
func Write(path string, write func(io.Writer) error) error {
	target, existing, err := resolve(path)
	if err != nil {
		return explain(path, err)
	}
	if existing != nil && !existing.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return explain(path, err)
		}
		return explain(path, errors.Join(fill(f, write), f.Close()))
	}
	return explain(path, replace(target, existing, write))
}

// Check reports now what would make Write fail later, so that no long computation is lost to it.
func Check(path string) error {
	target, existing, err := resolve(path)
	if err != nil || existing != nil && !existing.Mode().IsRegular() {
		return explain(path, err)
	}
	f, err := createBeside(target)
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(f.Close(), os.Remove(f.Name())))
}

// resolve follows links, so that the file behind one is replaced and the link stays.
func resolve(path string) (target string, existing fs.FileInfo, err error) {
	existing, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case existing.IsDir():
		return "", nil, errors.New("it is a directory")
	case !existing.Mode().IsRegular():
		return path, existing, nil
	}
	target, err = filepath.EvalSymlinks(path)
	return target, existing, err
}

func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".sparselp-%016x.tmp", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func replace(target string, existing fs.FileInfo, write func(io.Writer) error) error {
	f, err := createBeside(target)
	if err != nil {
		return err
	}
	if existing != nil {
		// Some file systems have no permissions to keep.
		_ = f.Chmod(existing.Mode().Perm())
	}
	if err = fill(f, write); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = os.Rename(f.Name(), target)
	}
	if err != nil {
		_ = os.Remove(f.Name())
	}
	return err
}

func fill(f *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(f, 1<<16)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	// The temporary file's name means nothing to the user.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w; check that its directory exists, is writable and has room", path, pathErr.Err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
