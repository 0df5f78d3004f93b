package arff

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

const blanks = " \t"

// scanner is what is left of a line.
type scanner struct{ rest string }

// done reports whether only blanks and a comment are left.
func (s *scanner) done() bool {
	s.rest = strings.TrimLeft(s.rest, blanks)
	return s.rest == "" || s.rest[0] == '%'
}

func (s *scanner) at(c byte) bool { return !s.done() && s.rest[0] == c }

func (s *scanner) take(c byte) bool {
	found := s.at(c)
	if found {
		s.rest = s.rest[1:]
	}
	return found
}

// word returns a quoted text, or else what precedes any of the stops or a comment.
func (s *scanner) word(stops string) (text string, quoted bool, err error) {
	if s.at('\'') || s.at('"') {
		text, err = s.quoted()
		return text, true, err
	}
	end := 0
	for end < len(s.rest) && s.rest[end] != '%' && strings.IndexByte(stops, s.rest[end]) < 0 {
		end++
	}
	text, s.rest = strings.TrimRight(s.rest[:end], blanks), s.rest[end:]
	return text, false, nil
}

var escapes = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t'}

func (s *scanner) quoted() (string, error) {
	var text []byte
	for at := 1; at < len(s.rest); at++ {
		c := s.rest[at]
		if c == s.rest[0] {
			s.rest = s.rest[at+1:]
			return string(text), nil
		}
		if c == '\\' && at+1 < len(s.rest) {
			at++
			c = s.rest[at]
			if control, ok := escapes[c]; ok {
				c = control
			}
		}
		text = append(text, c)
	}
	return "", fmt.Errorf("the quote in %s is never closed; close it on the same line", input.Quote(s.rest))
}

var errBrace = errors.New("the brace is never closed; add } on the same line")
