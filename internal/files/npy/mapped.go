package npy

import (
	"encoding/binary"
	"io"
	"math"
	"os"
	"sync/atomic"
	"unsafe"

	"github.com/sparselp/sparselp/dense"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// Mapped says that the process holds the pages of some file.
var Mapped atomic.Bool

// Map returns a matrix of float32 or float64 on the file's own pages, which stay mapped until the process ends.
// It returns nil for any other content, for a shape that wanted refuses, and for values that are not finite:
// reading such a file the usual way says what is wrong with it.
func Map(file *os.File, wanted func(rows, cols int) bool) *dense.Matrix {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() > math.MaxInt || binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return nil
	}
	head := io.NewSectionReader(file, 0, info.Size())
	h, err := ReadHeader(head)
	if err != nil || len(h.Shape) != 2 || h.Shape.Check() != nil || !wanted(h.Shape[0], h.Shape[1]) {
		return nil
	}
	offset, _ := head.Seek(0, io.SeekCurrent)
	switch h.dtype {
	case "<f4":
		return mapValues[float32](file, h, offset, info.Size())
	case "<f8":
		return mapValues[float64](file, h, offset, info.Size())
	}
	return nil
}

func mapValues[T float32 | float64](file *os.File, h Header, offset, size int64) *dense.Matrix {
	width, count := int64(unsafe.Sizeof(T(0))), int64(h.Shape[0])*int64(h.Shape[1])
	if offset%width != 0 || offset+count*width != size {
		return nil
	}
	pages, release := mapFile(file, int(size))
	if pages == nil {
		return nil
	}
	order := dense.ByRows
	if h.order == ndarray.ColumnMajor {
		order = dense.ByColumns
	}
	m, err := dense.New(h.Shape[0], h.Shape[1], unsafe.Slice((*T)(unsafe.Pointer(&pages[offset])), count), order)
	if err != nil {
		release()
		return nil
	}
	Mapped.Store(true)
	return m
}
