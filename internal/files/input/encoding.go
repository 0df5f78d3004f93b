package input

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sniffSize is how much of an input shows its encoding.
const sniffSize = 512

const byteOrderMark = "\ufeff"

// decodeText returns the content of s with UTF-16 and UTF-32 turned into UTF-8, and without a
// byte-order mark. Other bytes pass unchanged.
func decodeText(s *Stream) (io.Reader, error) {
	if advice := foreignAdvice(s); advice != "" {
		return nil, fmt.Errorf("%s: %s", s.name, advice)
	}
	text := s.content
	if wide := wideEncoding(s.Peek(sniffSize)); wide != nil {
		text = bufio.NewReaderSize(wide.NewDecoder().Reader(s.content), bufferSize)
	}
	head, _ := text.Peek(sniffSize)
	if err := refuseBinary(s.name, head); err != nil {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		_, _ = text.Discard(len(byteOrderMark)) // These bytes are buffered, so this cannot fail.
	}
	return text, nil
}

func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), hasZeroHalves(head, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), hasZeroHalves(head, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// hasZeroHalves recognises UTF-16 without a mark: in most pairs of bytes, only one is zero,
// the one at offset high.
func hasZeroHalves(head []byte, high int) bool {
	count := 0
	for at := 0; at+1 < len(head); at += 2 {
		if head[at+high] == 0 && head[at+1-high] != 0 {
			count++
		}
	}
	return count > len(head)/4
}

func refuseBinary(name string, head []byte) error {
	controls := 0
	for _, c := range head {
		if c < '\t' || '\r' < c && c < '\x1a' {
			controls++
		}
	}
	if controls > len(head)/32+2 {
		return fmt.Errorf("%s: this is binary data in no known format; unpack it if it is an archive, "+
			"put its .hdr beside it if it is ENVI data, or save it as LIBSVM text, CSV, .npy or Matrix Market", name)
	}
	return nil
}
