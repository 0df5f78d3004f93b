package envi

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
	"github.com/sparselp/sparselp/internal/files/number"
)

const maxHeader = 16 << 20

var dataTypes = map[string]ndarray.Type{
	"1": ndarray.Uint8, "2": ndarray.Int16, "3": ndarray.Int32, "4": ndarray.Float32, "5": ndarray.Float64,
	"12": ndarray.Uint16, "13": ndarray.Uint32, "14": ndarray.Int64, "15": ndarray.Uint64,
}

var interleaves = map[string]ndarray.Order{"bsq": ndarray.ByBand, "bil": ndarray.ByLine, "bip": ndarray.RowMajor}

var byteOrders = map[string]binary.ByteOrder{"0": binary.LittleEndian, "1": binary.BigEndian}

// fields are a header's values by key, without their braces.
type fields map[string]string

func readFields(r io.Reader) (fields, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxHeader+1))
	if err != nil {
		return nil, err
	}
	if len(content) > maxHeader {
		return nil, fmt.Errorf("the header is longer than %d MiB; check that this is the right file", maxHeader>>20)
	}
	f := fields{}
	for rest := string(content); rest != ""; {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		key, value, found := strings.Cut(line, "=")
		key, value = strings.ToLower(strings.Join(strings.Fields(key), " ")), strings.TrimSpace(value)
		if !found || strings.HasPrefix(key, ";") {
			continue
		}
		if strings.HasPrefix(value, "{") && !strings.Contains(value, "}") {
			var more string
			if more, rest, found = untilBrace(rest); !found {
				return nil, fmt.Errorf("the brace after %s is never closed; add }, or copy the file again", input.Quote(key))
			}
			value += "\n" + more
		}
		if strings.HasPrefix(value, "{") {
			value = withoutComments(key, value)
		} else {
			value, _, _ = strings.Cut(value, ";")
		}
		f[key] = strings.TrimSpace(strings.Trim(value, "{}"))
	}
	return f, nil
}

// untilBrace cuts text at the first closing brace that is not in a line of comment.
func untilBrace(text string) (inside, rest string, found bool) {
	var kept strings.Builder
	for rest = text; rest != ""; {
		var line string
		if line, rest, _ = strings.Cut(rest, "\n"); strings.HasPrefix(strings.TrimSpace(line), ";") {
			continue
		}
		line, _, found = strings.Cut(line, "}")
		if kept.WriteString(line + "\n"); found {
			break
		}
	}
	return kept.String(), rest, found
}

// withoutComments drops what follows a value's closing brace, and in a list of numbers what follows a semicolon.
// A name may hold one.
func withoutComments(key, value string) string {
	if end := strings.LastIndex(value, "}"); end >= 0 {
		value = value[:end]
	}
	if key != "wavelength" && key != "bbl" {
		return value
	}
	lines := strings.Split(value, "\n")
	for at := range lines {
		lines[at], _, _ = strings.Cut(lines[at], ";")
	}
	return strings.Join(lines, "\n")
}

func (f fields) wrong(key, want string) error {
	if _, given := f[key]; !given {
		return fmt.Errorf("the header has no line %q; add it, with %s", key+" = ...", want)
	}
	return fmt.Errorf("%q is %s; give %s", key, input.Quote(f[key]), want)
}

// layout says where each value lies in the data file.
type layout struct {
	shape   ndarray.Shape
	element ndarray.Element
	order   ndarray.Order
	offset  int64
}

func (l layout) fileSize() float64 { return float64(l.offset) + l.shape.Size()*float64(l.element.Size) }

func (f fields) isLibrary() bool {
	return strings.Contains(strings.ToLower(f["file type"]), "spectral library")
}

func (f fields) layout() (l layout, err error) {
	for _, key := range []string{"lines", "samples", "bands"} {
		length, err := strconv.Atoi(f[key])
		if err != nil || length < 1 {
			return l, f.wrong(key, "a whole number from 1")
		}
		l.shape = append(l.shape, length)
	}
	if text, given := f["header offset"]; given {
		if l.offset, err = strconv.ParseInt(text, 10, 64); err != nil || l.offset < 0 {
			return l, f.wrong("header offset", "a number of bytes")
		}
	}
	if l.element, err = f.element(); err != nil {
		return l, err
	}
	var known bool
	if l.order, known = interleaves[strings.ToLower(f["interleave"])]; l.shape[2] == 1 {
		l.order = ndarray.RowMajor
	} else if !known {
		return l, f.wrong("interleave", "bsq, bil or bip")
	}
	if f.isLibrary() && l.shape[2] == 1 {
		l.shape = l.shape[:2]
	}
	return l, l.shape.Check()
}

func (f fields) element() (ndarray.Element, error) {
	kind, isReal := dataTypes[f["data type"]]
	order, known := byteOrders[f["byte order"]]
	switch {
	case f["data type"] == "6", f["data type"] == "9":
		return ndarray.Element{}, errors.New("the data is complex; save its real and imaginary parts as bands of their own")
	case !isReal:
		return ndarray.Element{}, f.wrong("data type", "1 to 5, or 12 to 15")
	case !known && kind != ndarray.Uint8:
		return ndarray.Element{}, f.wrong("byte order", "0 for little-endian or 1 for big-endian")
	}
	return kind.In(order), nil
}

// list returns the items under a key, or nil if it is absent or empty.
func (f fields) list(key string) (items []string) {
	if f[key] == "" {
		return nil
	}
	for item := range strings.SplitSeq(strings.TrimSuffix(f[key], ","), ",") {
		items = append(items, strings.Join(strings.Fields(item), " "))
	}
	return items
}

// names returns nil unless there are count of them: a name may hold a comma, which the format cannot quote.
func (f fields) names(key string, count int) []string {
	if names := f.list(key); len(names) == count {
		return names
	}
	return nil
}

func (f fields) perBand(key string, bands int) (values []float64, err error) {
	items := f.list(key)
	for _, item := range items {
		value, ok := number.Parse(item)
		if !ok || len(items) != bands {
			return nil, f.wrong(key, fmt.Sprintf("a number for each of the %d bands, or remove it", bands))
		}
		values = append(values, value)
	}
	return values, nil
}
