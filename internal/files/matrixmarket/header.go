package matrixmarket

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

const banner = "%matrixmarket"

const maxEntries = 1 << 40

type symmetry int

const (
	general symmetry = iota
	symmetric
	skew
)

var symmetries = map[string]symmetry{
	"general": general, "symmetric": symmetric, "hermitian": symmetric, "skew-symmetric": skew,
}

type header struct {
	dense, pattern bool
	symmetry       symmetry
	rows, cols     int
	entries        int64
}

// HasBanner reports whether text that begins with head is meant as a Matrix Market file.
// A misplaced banner counts too, because the entries below it would pass for a table. A comment or
// a cell that only mentions one does not.
func HasBanner(head []byte) bool {
	return bytes.Contains(bytes.ToLower(head), []byte(banner)) && bannerLine.Match(head)
}

var bannerLine = regexp.MustCompile(`(?im)^[ \t"'%]*` + banner + `|` + banner + `\s+matrix\s+(coordinate|array)\s+\S+\s+\S+[ \t]*$`)

// parseBanner reads a line such as "%%MatrixMarket matrix coordinate real general".
func (h *header) parseBanner(line string) error {
	words := strings.Fields(strings.ToLower(line))
	if len(words) != 5 || !strings.HasSuffix(words[0], banner) || words[1] != "matrix" {
		return errors.New("this is not a whole banner; begin the file with one such as %%MatrixMarket matrix coordinate real general")
	}
	layout, field := words[2], words[3]
	h.dense, h.pattern = layout == "array", field == "pattern"
	var known bool
	h.symmetry, known = symmetries[words[4]]
	switch {
	case !h.dense && layout != "coordinate":
		return fmt.Errorf("the layout %s is not supported; write coordinate or array", input.Quote(layout))
	case !h.pattern && field != "real" && field != "double" && field != "integer" && field != "unsigned-integer":
		return fmt.Errorf("%s values are not supported; write real, integer or pattern", input.Quote(field))
	case !known:
		return fmt.Errorf("the symmetry %s is not supported; write general, symmetric or skew-symmetric", input.Quote(words[4]))
	case h.dense && h.pattern:
		return errors.New("an array cannot be a pattern; write coordinate pattern, or array real")
	}
	return nil
}

func (h *header) parseSize(fields []string) error {
	count, names := 3, "rows, columns and entries"
	if h.dense {
		count, names = 2, "rows and columns"
	}
	sizes, ok := parseCounts(fields)
	if !ok || len(sizes) != count {
		return fmt.Errorf("%s is not a size line; give the numbers of %s", input.Quote(strings.Join(fields, " ")), names)
	}
	rows, cols := sizes[0], sizes[1]
	switch {
	case rows == 0 || cols == 0:
		return fmt.Errorf("the matrix is empty: it is %d × %d; give at least one row and column", rows, cols)
	case max(rows, cols) > math.MaxInt32:
		return fmt.Errorf("%s × %s is too large, the limit being 2^31-1 a side; check the size line", fields[0], fields[1])
	case h.symmetry != general && rows != cols:
		return fmt.Errorf("a symmetric matrix cannot be %d × %d; correct the size line, or write general in the banner", rows, cols)
	}
	h.rows, h.cols = int(rows), int(cols)
	if h.entries = h.denseEntries(); !h.dense {
		h.entries = sizes[2]
	}
	return h.checkEntries()
}

// parseCounts turns a count that overflows into the largest one, which the limits then refuse.
func parseCounts(fields []string) (counts []int64, ok bool) {
	for _, field := range fields {
		count, err := strconv.ParseInt(field, 10, 64)
		if count < 0 || errors.Is(err, strconv.ErrSyntax) {
			return nil, false
		}
		counts = append(counts, count)
	}
	return counts, true
}

func (h *header) denseEntries() int64 {
	rows, cols := int64(h.rows), int64(h.cols)
	switch h.symmetry {
	case symmetric:
		return rows * (rows + 1) / 2
	case skew:
		return rows * (rows - 1) / 2
	}
	return rows * cols
}

func (h *header) checkEntries() error {
	if h.entries > min(maxEntries, int64(h.rows)*int64(h.cols)) {
		return fmt.Errorf("the number of entries, %d, is too large for a %d × %d matrix or for the limit of 2^40; check the size line",
			h.entries, h.rows, h.cols)
	}
	return ndarray.CheckSides(h.rows, h.cols, h.entries)
}
