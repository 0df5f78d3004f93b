//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// descriptorAt recognises /dev/fd/N and /proc/PID/fd/N, through any links to those directories.
func descriptorAt(path string) *descriptor {
	folder, name := filepath.Split(path)
	number, err := strconv.Atoi(name)
	if err != nil {
		return nil
	}
	folder, _ = filepath.EvalSymlinks(folder)
	self, _ := filepath.EvalSymlinks("/proc/self")
	switch {
	case folder == "/dev/fd":
		return &descriptor{number, true}
	case strings.HasPrefix(folder, "/proc/") && strings.HasSuffix(folder, "/fd"):
		return &descriptor{number, strings.HasPrefix(folder, self+"/")}
	}
	return nil
}

// checkStream opens nothing, since closing a named pipe would end its reader.
func (d destination) checkStream() error {
	if d.descriptor == nil || !d.descriptor.own {
		if err := unix.Access(d.path, unix.W_OK); err != nil {
			return protected(&fs.PathError{Err: err})
		}
		return nil
	}
	flags, err := unix.FcntlInt(uintptr(d.descriptor.number), unix.F_GETFL, 0)
	if err != nil || flags&unix.O_ACCMODE == unix.O_RDONLY {
		return errors.New("that descriptor is not open for writing; redirect it in the shell, or name a file")
	}
	return nil
}

func (d destination) openStream() (*os.File, error) {
	switch err := d.checkStream(); {
	case err != nil:
		return nil, err
	case d.descriptor == nil:
		return os.OpenFile(d.path, os.O_WRONLY, 0)
	case !d.descriptor.own:
		return os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	// Opening the path again would give a position of its own, and overwrite what the shell has there.
	copied, err := unix.FcntlInt(uintptr(d.descriptor.number), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), d.path), nil
}

// keepOwner does what it may: only root can give a file away, but a member can keep the group.
func keepOwner(f *os.File, earlier fs.FileInfo) {
	if stat, ok := earlier.Sys().(*syscall.Stat_t); ok && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = f.Chown(-1, int(stat.Gid))
	}
}
