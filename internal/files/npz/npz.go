// Package npz reads NumPy's .npz archives, and SciPy's sparse matrices in them.
package npz

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/npy"
)

const suffix = ".npy"

// Recognise reports whether s is a zip archive that begins with a NumPy array.
func Recognise(s *input.Stream) bool {
	const magic, nameLengthAt, nameAt = "PK\x03\x04", 26, 30
	if string(s.Peek(len(magic))) != magic || len(s.Peek(nameAt)) < nameAt {
		return false
	}
	length := int(binary.LittleEndian.Uint16(s.Peek(nameAt)[nameLengthAt:]))
	return bytes.HasSuffix(s.Peek(nameAt+length), []byte(suffix))
}

// Open lists the arrays in s. The parts of a sparse matrix are listed as one array. The archive
// holds the file's bytes, so it outlives s, and it stops decoding once ctx is done.
func Open(ctx context.Context, s *input.Stream) (*ndarray.Archive, error) {
	content, err := io.ReadAll(s)
	if err != nil {
		return nil, err
	}
	entries, err := list(ctx, content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name(), err)
	}
	return &ndarray.Archive{Name: s.Name(), Entries: entries}, nil
}

func list(ctx context.Context, content []byte) ([]ndarray.Entry, error) {
	zipped, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // The names never become paths.
		return nil, damaged(err)
	}
	if len(zipped.File) > ndarray.MaxEntries {
		return nil, fmt.Errorf("the archive holds more than %d arrays; save the one that is needed by itself", ndarray.MaxEntries)
	}
	var entries []ndarray.Entry
	all := members{}
	for _, file := range zipped.File {
		name, isArray := strings.CutSuffix(file.Name, suffix)
		if !isArray {
			continue
		}
		m := member{ctx, file}
		h, err := decode(m, func(h npy.Header, _ io.Reader) (npy.Header, error) { return h, nil })
		if err != nil {
			return nil, fmt.Errorf("array %s: %w", input.Quote(name), err)
		}
		all[name] = m
		entries = append(entries, ndarray.Entry{Name: name, Shape: h.Shape, Numeric: !h.IsText(), Decode: m.array})
	}
	matrices, err := all.takeSparse(entries)
	entries = slices.DeleteFunc(entries, func(e ndarray.Entry) bool { return !all.has(e.Name) })
	return append(matrices, entries...), err
}

// member is a .npy file in the archive.
type member struct {
	ctx  context.Context
	file *zip.File
}

func (m member) array() (*ndarray.Array, error) { return decode(m, npy.Header.ReadArray) }

func (m member) list() ([]float64, error) { return decode(m, npy.Header.ReadList) }

func decode[T any](m member, read func(npy.Header, io.Reader) (T, error)) (none T, err error) {
	file, err := m.file.Open()
	if err != nil {
		return none, damaged(err)
	}
	defer file.Close()
	r := ndarray.Cancellable(m.ctx, explained{file})
	h, err := npy.ReadHeader(r)
	if err != nil {
		return none, err
	}
	return read(h, r)
}

// explained puts the errors of decompression into plain words.
type explained struct{ io.Reader }

func (e explained) Read(p []byte) (int, error) {
	n, err := e.Reader.Read(p)
	if err != nil && !input.IsEnd(err) {
		err = damaged(err)
	}
	return n, err
}

func damaged(cause error) error {
	return fmt.Errorf("the .npz archive is damaged or cut short (%w); copy or save it again", cause)
}
