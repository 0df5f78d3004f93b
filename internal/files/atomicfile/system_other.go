//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

func descriptorAt(string) *descriptor { return nil }

func (d destination) checkStream() error { return nil }

func (d destination) openStream() (*os.File, error) { return os.OpenFile(d.path, os.O_WRONLY, 0) }

func keepOwner(*os.File, fs.FileInfo) {}
