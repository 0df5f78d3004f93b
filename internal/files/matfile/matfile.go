// Package matfile reads MATLAB's level 5 .mat files, which save writes with -v6 and -v7: real
// arrays, dense or sparse, lists of text, and such fields of a single struct. It also reads level 4.
package matfile

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// The file's header is free text that ends in the version, 0x0100, and a mark of the byte order.
const (
	headerSize       = 128
	littleEndianMark = "\x00\x01IM"
	bigEndianMark    = "\x01\x00MI"
)

// maxDepth bounds the nesting of structs whose fields are listed.
const maxDepth = 8

// Recognise reports whether s is a level 4 or 5 file, or what a cut has left of one.
func Recognise(s *input.Stream) bool {
	head := s.Peek(headerSize)
	if _, isLevel4 := parseLevel4(head); isLevel4 {
		return true
	}
	return byteOrder(head) != nil || len(head) < headerSize && bytes.HasPrefix(head, []byte("MATLAB 5.0 MAT-file"))
}

func byteOrder(head []byte) binary.ByteOrder {
	if len(head) < headerSize {
		return nil
	}
	switch string(head[headerSize-len(bigEndianMark) : headerSize]) {
	case littleEndianMark:
		return binary.LittleEndian
	case bigEndianMark:
		return binary.BigEndian
	}
	return nil
}

// Open lists the variables in s, and the fields of a struct as "name.field". The archive holds the
// file's bytes, so it outlives s, and it stops decoding once ctx is done.
func Open(ctx context.Context, s *input.Stream) (*ndarray.Archive, error) {
	content, err := io.ReadAll(s)
	if err != nil {
		return nil, err
	}
	l := lister{ctx: ctx, order: byteOrder(content)}
	if err := l.listFile(content); err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name(), err)
	}
	return &ndarray.Archive{Name: s.Name(), Entries: l.entries}, nil
}

type lister struct {
	ctx     context.Context
	order   binary.ByteOrder
	entries []ndarray.Entry
}

// variable is an element at the top of the file, with its tag.
type variable []byte

func (l *lister) listFile(content []byte) error {
	if _, isLevel4 := parseLevel4(content); isLevel4 {
		return l.listLevel4(content)
	}
	if l.order == nil {
		return damaged("its header is incomplete")
	}
	for rest := content[headerSize:]; len(rest) > 0; {
		if len(rest) < tagSize || int64(l.order.Uint32(rest[4:])) > int64(len(rest)-tagSize) {
			return damaged("it ends within a variable")
		}
		end := tagSize + int(l.order.Uint32(rest[4:]))
		d, err := l.open(rest[:end])
		if err == nil {
			err = l.listArray(rest[:end], d, "", 0)
		}
		if err != nil {
			return err
		}
		rest = rest[end:]
	}
	return nil
}

func (l *lister) open(v variable) (*decoder, error) {
	var content io.Reader = bytes.NewReader(v)
	if dataType(l.order.Uint32(v)) == compressedType {
		inflated, err := zlib.NewReader(bytes.NewReader(v[tagSize:]))
		if err != nil {
			return nil, damaged(err.Error())
		}
		content = inflated
	}
	return &decoder{ctx: l.ctx, order: l.order, content: bufio.NewReader(content)}, nil
}

// listArray lists the array that d is at, which is a variable, or else the field of that name.
func (l *lister) listArray(v variable, d *decoder, name string, depth int) error {
	offset := d.offset
	h, err := d.header()
	if err != nil {
		return err
	}
	if depth == 0 {
		name = h.name
	}
	switch {
	case name == "": // MATLAB keeps the insides of its objects in a variable without a name.
	case len(l.entries) == ndarray.MaxEntries:
		return errTooMany
	case h.class == structClass && h.shape.Size() == 1 && depth < maxDepth:
		err = l.listFields(v, d, name, depth)
	default:
		l.entries = append(l.entries, ndarray.Entry{
			Name: name, Shape: h.listedShape(), Numeric: h.isNumeric(),
			Decode: func() (*ndarray.Array, error) { return l.decode(v, offset) },
		})
	}
	if err != nil || depth == 0 {
		return err
	}
	return d.skipTo(h.end)
}

func (l *lister) listFields(v variable, d *decoder, name string, depth int) error {
	fields, err := d.fieldNames()
	for i := 0; err == nil && i < len(fields); i++ {
		err = l.listArray(v, d, name+"."+fields[i], depth+1)
	}
	return err
}

func (l *lister) decode(v variable, offset int64) (*ndarray.Array, error) {
	d, err := l.open(v)
	if err != nil {
		return nil, err
	}
	if err := d.skipTo(offset); err != nil {
		return nil, err
	}
	array, err := d.array()
	if err != nil {
		return nil, err
	}
	// The checksum comes last.
	_, err = io.Copy(io.Discard, d)
	return array, err
}

var errTooMany = fmt.Errorf("the file holds more than %d arrays; save the one that is needed by itself", ndarray.MaxEntries)

func damaged(how string) error {
	return fmt.Errorf("the MATLAB file is damaged or cut short (%s); copy or save it again", how)
}
