//go:build unix

package npy

import (
	"os"

	"golang.org/x/sys/unix"
)

// mapFile returns nil if the system refuses.
func mapFile(file *os.File, size int) (pages []byte, release func()) {
	pages, err := unix.Mmap(int(file.Fd()), 0, size, unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return nil, nil
	}
	return pages, func() { _ = unix.Munmap(pages) }
}
