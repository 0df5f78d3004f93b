//go:build !unix

package npy

import (
	"os"
)

// mapFile reads the file into memory, which still keeps it dense. It returns nil if that fails.
func mapFile(file *os.File, size int) (pages []byte, release func()) {
	pages = make([]byte, size)
	if _, err := file.ReadAt(pages, 0); err != nil {
		return nil, nil
	}
	return pages, func() {}
}
