package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// destination is what a path leads to.
type destination struct {
	// path ends in no link, unless to a descriptor. It is never cleaned, since "link/.." is not ".".
	path string
	// existing is nil if there is no such file yet.
	existing fs.FileInfo
	// descriptor is nil unless the path names an open file, as /dev/stdout does.
	descriptor *descriptor
}

type descriptor struct {
	number int
	// own is false for another process's.
	own bool
}

// maxLinks is more than any system follows.
const maxLinks = 255

// resolve follows links, even to a file that is not there yet, so that the link stays.
func resolve(path string) (destination, error) {
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return destination{}, err
	case existing.IsDir():
		return destination{}, errors.New("it is a directory; name a file in it")
	}
	for range maxLinks {
		d := destination{path, existing, descriptorAt(path)}
		link, err := os.Readlink(path)
		if isLink := err == nil; !isLink || d.descriptor != nil {
			return d, nil
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = folder + link
		}
		path = link
	}
	return destination{}, errors.New("its links form a loop; choose another file")
}

// isStream is true of what can only be written to, and not replaced.
func (d destination) isStream() bool {
	return d.descriptor != nil || d.existing != nil && !d.existing.Mode().IsRegular()
}

// Descriptor returns the number of the open file of this process that a path names, such as 1 for /dev/stdout.
func Descriptor(path string) (number int, ok bool) {
	d, err := resolve(path)
	if err != nil || d.descriptor == nil || !d.descriptor.own {
		return 0, false
	}
	return d.descriptor.number, true
}

// Same reports whether two paths lead to one regular file, or would once it is written.
func Same(a, b string) bool {
	first, errA := resolve(a)
	second, errB := resolve(b)
	switch {
	case errA != nil || errB != nil:
		return false
	case first.existing != nil || second.existing != nil:
		return os.SameFile(first.existing, second.existing) && first.existing.Mode().IsRegular()
	}
	folderA, nameA := filepath.Split(first.path)
	folderB, nameB := filepath.Split(second.path)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	if nameA != nameB && (!ignoresCase || !strings.EqualFold(nameA, nameB)) {
		return false
	}
	infoA, errA := os.Stat(folderA + ".")
	infoB, errB := os.Stat(folderB + ".")
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
