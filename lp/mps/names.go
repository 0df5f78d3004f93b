package mps

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparselp/sparselp/internal/files/input"
)

const (
	longestFixedName = 8
	// longestFreeName stays within the 160 bytes that COIN-OR's reader has for a field.
	longestFreeName = 150
)

// namespace hands out names that differ from each other and that other readers accept.
type namespace struct {
	layout layout
	// taken holds the number of the last copy of each name. It is nil when all names are
	// generated and none is shortened, since they cannot clash then.
	taken map[string]int
}

// newNamespace returns the names to write for n rows or columns. Those of the given names that
// need no repair are kept, whatever else wants them.
func newNamespace(l layout, given []string, n int, noun string) (*namespace, []string, error) {
	if given != nil && len(given) != n {
		return nil, nil, fmt.Errorf("mps: %d %s names for %d %ss; give one for each, or nil", len(given), noun, n, noun)
	}
	s, names := &namespace{layout: l}, make([]string, n)
	if given != nil || l == fixedLayout {
		s.taken = make(map[string]int, n)
	}
	for k, name := range given {
		if s.taken[name] == 0 && s.repair(name) == name && len(name) <= s.longest() {
			names[k], s.taken[name] = name, 1
		}
	}
	initial := strings.ToUpper(noun[:1])
	for k := range names {
		if names[k] != "" {
			continue
		}
		name := initial + strconv.Itoa(k+1)
		if given != nil && given[k] != "" {
			name = given[k]
		}
		if l == fixedLayout && len(name) > longestFixedName {
			return nil, nil, fmt.Errorf("mps: the %s name %s is longer than the %d characters (bytes) of fixed format; shorten it, or write free format",
				noun, input.Quote(name), longestFixedName)
		}
		names[k] = s.claim(s.repair(name), "")
	}
	return s, names, nil
}

func (s *namespace) longest() int {
	if s.layout == fixedLayout {
		return longestFixedName
	}
	return longestFreeName
}

// claim returns stem + suffix, with "~2", "~3", … between them if that is taken.
func (s *namespace) claim(stem, suffix string) string {
	wanted := s.join(stem, suffix)
	if s.taken == nil {
		return wanted
	}
	name := wanted
	for s.taken[name] != 0 {
		s.taken[wanted]++
		name = s.join(stem, "~"+strconv.Itoa(s.taken[wanted])+suffix)
	}
	s.taken[name] = 1
	return name
}

// join shortens stem as far as the suffix needs.
func (s *namespace) join(stem, suffix string) string {
	if room := max(s.longest()-len(suffix), 0); len(stem) > room {
		stem = strings.TrimRight(strings.ToValidUTF8(stem[:room], ""), " ")
	}
	return stem + suffix
}

// repair returns name with "_" for whatever would break a line up or be taken for something else.
func (s *namespace) repair(name string) string {
	keepSpaces := s.layout == fixedLayout && strings.TrimSpace(name) == name
	name = strings.Map(func(c rune) rune {
		if c == ' ' && keepSpaces || c != utf8.RuneError && !unicode.IsSpace(c) && !unicode.IsControl(c) {
			return c
		}
		return '_'
	}, name)
	if first, _, _ := strings.Cut(name, " "); isReserved(first) {
		return "_" + name
	}
	return name
}

func isReserved(word string) bool {
	switch strings.ToUpper(word) {
	case "", "+", "-", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION":
		return true
	}
	return word[0] == '*' || word[0] == '$' || word[0] == '\''
}
