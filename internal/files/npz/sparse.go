package npz

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// sparseName is what the matrix of scipy.sparse.save_npz is called, which has no name in the file.
const sparseName = "matrix"

var sparseParts = []string{"format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"}

// members are arrays by name.
type members map[string]member

func (m members) has(name string) bool {
	_, ok := m[name]
	return ok
}

// takeSparse removes the parts of each sparse matrix, and returns those matrices. People also save the
// parts with numpy.savez, without the format, and under a common prefix as in X_data and X_indptr.
func (m members) takeSparse(entries []ndarray.Entry) (matrices []ndarray.Entry, err error) {
	for _, e := range entries {
		prefix, ok := strings.CutSuffix(e.Name, "data")
		if !ok || !m.isSparse(prefix) {
			continue
		}
		parts := members{}
		for _, part := range sparseParts {
			if m.has(prefix + part) {
				parts[part] = m[prefix+part]
				delete(m, prefix+part)
			}
		}
		name := cmp.Or(strings.TrimRight(prefix, "_./"), sparseName)
		shape, err := parts.shape()
		if err != nil {
			return nil, fmt.Errorf("array %s: %w", input.Quote(name), err)
		}
		matrices = append(matrices, ndarray.Entry{
			Name: name, Shape: shape, Numeric: true,
			Decode: func() (*ndarray.Array, error) { return parts.matrix(shape) },
		})
	}
	return matrices, nil
}

func (m members) isSparse(prefix string) bool {
	has := func(part string) bool { return m.has(prefix + part) }
	return has("data") && has("shape") && (has("indptr") || has("row") && has("col") || has("format") && (has("offsets") || has("coords")))
}

func (m members) lists(names ...string) (lists [][]float64, err error) {
	lists = make([][]float64, len(names))
	for i, name := range names {
		if !m.has(name) {
			return nil, fmt.Errorf("the sparse matrix lacks its part %q; save it with scipy.sparse.save_npz", name)
		}
		if lists[i], err = m[name].list(); err != nil {
			return nil, err
		}
	}
	return lists, nil
}

func (m members) shape() (ndarray.Shape, error) {
	lengths, err := m["shape"].list()
	if err != nil {
		return nil, err
	}
	if len(lengths) != 2 {
		return nil, fmt.Errorf("the sparse array has %d dimensions; reshape it to two, with a row per sample", len(lengths))
	}
	for _, length := range lengths {
		if length < 0 || length >= math.MaxInt32 || length != math.Trunc(length) {
			return nil, fmt.Errorf("the sparse matrix has a side of %v, the limit being 2^31-2; check the file, or split it", length)
		}
	}
	return ndarray.Shape{int(lengths[0]), int(lengths[1])}, nil
}

func (m members) matrix(shape ndarray.Shape) (*ndarray.Array, error) {
	format, err := m.format(shape)
	switch {
	case err != nil:
		return nil, err
	case format == "csr", format == "csc":
		return m.compressed(shape, format == "csc")
	case format != "coo":
		return nil, fmt.Errorf("the sparse format %s is not supported; convert it in Python with "+
			"scipy.sparse.save_npz('data.npz', scipy.sparse.load_npz(FILE).tocsr())", input.Quote(format))
	}
	lists, err := m.lists("row", "col", "data")
	if err != nil {
		return nil, err
	}
	return ndarray.FromEntries(shape, lists[0], lists[1], lists[2])
}

func (m members) format(shape ndarray.Shape) (string, error) {
	switch {
	case m.has("format"):
		array, err := m["format"].array()
		if err != nil {
			return "", err
		}
		return strings.Join(array.Text, ""), nil
	case !m.has("indptr"):
		return "coo", nil
	case shape[0] == shape[1]:
		return "", errors.New("the file does not say whether this square sparse matrix is stored by rows or by columns; " +
			"save it with scipy.sparse.save_npz")
	}
	starts, err := m["indptr"].list()
	if len(starts) == shape[1]+1 {
		return "csc", err
	}
	return "csr", err
}

func (m members) compressed(shape ndarray.Shape, byColumns bool) (*ndarray.Array, error) {
	lists, err := m.lists("indptr", "indices", "data")
	if err != nil {
		return nil, err
	}
	starts, minor, values, length := lists[0], lists[1], lists[2], shape[0]
	if byColumns {
		length = shape[1]
	}
	major, err := ndarray.Expand(starts, length, min(len(minor), len(values)))
	if err != nil {
		return nil, err
	}
	minor, values = minor[:len(major)], values[:len(major)]
	if byColumns {
		return ndarray.FromEntries(shape, minor, major, values)
	}
	return ndarray.FromEntries(shape, major, minor, values)
}
