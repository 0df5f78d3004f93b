package ndarray

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// MaxEntries bounds the arrays in an archive.
const MaxEntries = 100_000

// maxListed is how many arrays a message names.
const maxListed = 12

// Entry is an array that an archive lists.
type Entry struct {
	Name  string
	Shape Shape
	// Numeric says that it may hold numbers. Complex ones count, so that a file's main array is
	// refused and not passed over for a lesser one.
	Numeric bool
	// Decode reads the array. Its errors do not name the file.
	Decode func() (*Array, error)
}

// Archive is a file of named arrays, which are decoded on demand.
type Archive struct {
	// Name is what messages call the file.
	Name    string
	Entries []Entry
}

// Has reports whether the archive holds an array of that name.
func (a *Archive) Has(name string) bool { return a.index(name) >= 0 }

func (a *Archive) index(name string) int {
	return slices.IndexFunc(a.Entries, func(e Entry) bool { return e.Name == name })
}

// Read returns the named array. For "" it takes the only array, or else the largest matrix.
func (a *Archive) Read(name string) (*Array, error) {
	entry, err := a.choose(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.Name, err)
	}
	source := a.Name
	if entry.Name != "" {
		source += ": array " + input.Quote(entry.Name)
	}
	array, err := entry.Decode()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source, err)
	}
	array.Name, array.Source = entry.Name, source
	return array, nil
}

func (a *Archive) choose(name string) (Entry, error) {
	switch {
	case len(a.Entries) == 0:
		return Entry{}, errors.New("the file holds no arrays; check that it was written completely")
	case name == "" && len(a.Entries) == 1:
		return a.Entries[0], nil
	case name == "":
		return a.largest()
	case !a.Has(name):
		return Entry{}, fmt.Errorf("there is no array %s; choose one of %s", input.Quote(name), a.List())
	}
	return a.Entries[a.index(name)], nil
}

// largest prefers any matrix to a vector, and does not guess between equals.
func (a *Archive) largest() (Entry, error) {
	candidates := slices.DeleteFunc(slices.Clone(a.Entries), func(e Entry) bool { return !e.Numeric })
	if slices.ContainsFunc(candidates, func(e Entry) bool { return !e.Shape.IsVector() }) {
		candidates = slices.DeleteFunc(candidates, func(e Entry) bool { return e.Shape.IsVector() })
	}
	slices.SortStableFunc(candidates, func(x, y Entry) int { return cmp.Compare(y.Shape.Size(), x.Shape.Size()) })
	switch {
	case len(candidates) == 0:
		return Entry{}, fmt.Errorf("no array is a matrix of numbers; set Options.Array to one of %s", a.List())
	case len(candidates) > 1 && candidates[0].Shape.Size() == candidates[1].Shape.Size():
		return Entry{}, fmt.Errorf("%s and %s are equally large; set Options.Array to one of %s",
			input.Quote(candidates[0].Name), input.Quote(candidates[1].Name), a.List())
	}
	return candidates[0], nil
}

// List names the arrays with their shapes, for a message.
func (a *Archive) List() string {
	var items []string
	for _, e := range a.Entries[:min(len(a.Entries), maxListed)] {
		items = append(items, fmt.Sprintf("%s (%v)", input.Quote(e.Name), e.Shape))
	}
	if more := len(a.Entries) - maxListed; more > 0 {
		items = append(items, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(items, ", ")
}

// Cancellable returns a reader that fails once ctx is done, for content that expands in memory.
func Cancellable(ctx context.Context, r io.Reader) io.Reader { return cancellable{ctx, r} }

type cancellable struct {
	ctx    context.Context
	reader io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.reader.Read(p)
}
