// Package modelfile reads and writes the versioned JSON that models are saved as.
package modelfile

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxBytes is many times the size of the largest real model.
const maxBytes = 2 << 30

// Header begins every file. Embed it in the file's own type.
type Header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// Contents is a pointer to a type that embeds Header.
type Contents interface {
	// Validate reports what makes the contents unusable.
	Validate() error
}

// numberList matches an indented array of numbers. No string holds a raw line break.
var numberList, space = regexp.MustCompile(`\[\n[-+.,e0-9\s]*\]`), regexp.MustCompile(`\s+`)

// Write writes the contents, with each list of numbers on one line.
func Write(w io.Writer, contents Contents) error {
	text, err := json.MarshalIndent(contents, "", " ")
	if err != nil {
		return err
	}
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte { return space.ReplaceAll(list, nil) })
	_, err = w.Write(append(text, '\n'))
	return err
}

// Read fills contents from a file of the given format and of its version or an earlier one.
func Read(r io.Reader, want Header, contents Contents) error {
	// Editors and shells on Windows add byte-order marks and re-encode.
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), maxBytes))
	if err != nil {
		return err
	}
	var got Header
	if err := json.Unmarshal(text, &got); err != nil {
		return fmt.Errorf("not a %s file, or one that was cut short (%w); give a file that was saved with -o, before the data", want.Format, err)
	}
	switch {
	case got.Format != want.Format:
		return fmt.Errorf("the file's format is %q, not %q; give a file that this command saved", got.Format, want.Format)
	case got.Version > want.Version:
		return fmt.Errorf("the file has format version %d, and this release reads up to %d; upgrade sparselp", got.Version, want.Version)
	case got.Version < 1:
		return fmt.Errorf("the file has format version %d, which never existed; make it again", got.Version)
	}
	if err = json.Unmarshal(text, contents); err == nil {
		err = contents.Validate()
	}
	if err != nil {
		return fmt.Errorf("the file is damaged: %w; make it again", err)
	}
	return nil
}

// Load is Read from a path, which its errors name.
func Load(path string, want Header, contents Contents) error {
	f, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%w; check the path", err)
	}
	defer f.Close()
	if err := Read(f, want, contents); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
