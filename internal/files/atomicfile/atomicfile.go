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
	"sync/atomic"
)

// Write puts what write produces at path. Until it is complete and on disk, an earlier file of
// that name stays as it was. Devices, pipes and open descriptors are written directly.
func Write(path string, write func(io.Writer) error) error {
	d, err := resolve(path)
	if err != nil {
		return explain(path, err)
	}
	if !d.isStream() {
		return explain(path, d.replace(write))
	}
	f, err := d.openStream()
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(fill(f, write), f.Close()))
}

// Check reports now what would make Write fail later, so that no long computation is lost to it.
func Check(path string) error {
	d, err := resolve(path)
	switch {
	case err != nil:
		return explain(path, err)
	case d.isStream():
		return explain(path, d.checkStream())
	}
	f, err := d.createDraft()
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(f.Close(), os.Remove(f.Name())))
}

// createDraft makes the temporary file that takes the contents first.
func (d destination) createDraft() (*os.File, error) {
	folder, _ := filepath.Split(d.path)
	name := fmt.Sprintf(".sparselp-%016x.tmp", rand.Uint64())
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	if d.existing == nil {
		return os.OpenFile(folder+name, flags, 0o666)
	}
	// A rename asks only the directory, and would replace a file that is protected.
	earlier, err := os.OpenFile(d.path, os.O_WRONLY, 0)
	if err != nil {
		return nil, protected(err)
	}
	_ = earlier.Close()
	f, err := os.OpenFile(folder+name, flags, 0o600)
	if err == nil {
		return f, nil
	}
	// The file can be written though its directory cannot.
	if f, elsewhere := os.OpenFile(filepath.Join(os.TempDir(), name), flags, 0o600); elsewhere == nil {
		return f, nil
	}
	return nil, err
}

func (d destination) replace(write func(io.Writer) error) error {
	f, err := d.createDraft()
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	folder, _ := filepath.Split(d.path)
	beside := f.Name() == folder+filepath.Base(f.Name())
	if d.existing != nil && beside {
		// Some file systems have no permissions to keep.
		_ = f.Chmod(d.existing.Mode().Perm())
		keepOwner(f, d.existing)
	}
	if err := finish(f, write); err != nil {
		return err
	}
	if beside {
		if err := rename(f.Name(), d.path); err == nil || d.existing == nil {
			return err
		}
	}
	// A file that is mounted, or is another user's in a sticky directory, can be written but not replaced.
	return overwrite(d.path, f.Name())
}

// rename is a variable since only root can set up a file that it fails on.
var rename = os.Rename

func overwrite(path, draft string) error {
	from, err := os.Open(draft)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return protected(err)
	}
	if err := finish(to, func(w io.Writer) error { _, err := io.Copy(w, from); return err }); err != nil {
		return fmt.Errorf("%w, and it is now incomplete; make room and write it again", cause(err))
	}
	return nil
}

// Scratch says that this process writes only temporary files, which need not reach the disk.
var Scratch atomic.Bool

// finish fills a file, puts it on disk and closes it.
func finish(f *os.File, write func(io.Writer) error) error {
	err := fill(f, write)
	if err == nil && !Scratch.Load() {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

func fill(f *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(f, 1<<16)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// cause drops the name from a file's error, since a draft's means nothing to the user. It returns
// nil for any other error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return nil
}

func protected(err error) error {
	return fmt.Errorf("%w; make it writable, close any program that holds it, or choose another file", cause(err))
}

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if why := cause(err); why != nil {
		return fmt.Errorf("cannot write %s: %w; check that its directory exists, is writable and has room", path, why)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
