// Package modelfile reads and writes the versioned JSON that models are saved as.
package modelfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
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

// Write writes the contents with a line for each field, and for each object of a list.
func Write(w io.Writer, contents Contents) error {
	compact, err := json.Marshal(contents)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	depth, quoted, escaped := 0, false, false
	for i, c := range compact {
		if !quoted && depth == 1 && c == '}' {
			out.WriteByte('\n')
		}
		out.WriteByte(c)
		switch {
		case quoted:
			quoted, escaped = escaped || c != '"', !escaped && c == '\\'
			continue
		case c == '"':
			quoted = true
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
		if opens := c == ',' || c == '{' || c == '['; opens && (depth == 1 || depth == 2 && bytes.IndexByte([]byte("{["), compact[i+1]) >= 0) {
			out.WriteString("\n  "[:depth+1])
		}
	}
	out.WriteByte('\n')
	_, err = out.WriteTo(w)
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

// Load calls read on the file at path, which its errors name.
func Load[T comparable](path string, read func(io.Reader) (T, error)) (model T, err error) {
	f, err := os.Open(path)
	if err != nil {
		return model, fmt.Errorf("%w; check the path", err)
	}
	defer f.Close()
	if model, err = read(f); err != nil {
		return model, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}

// Proof is what a file keeps of the solve that made it. It has no times, so that runs repeat to the byte.
type Proof struct {
	Status    lp.Status `json:"status"`
	Solver    string    `json:"solver"`
	Objective float64   `json:"objective"`
	Bound     float64   `json:"bound"`
}

// ProofOf keeps the lasting part of a summary.
func ProofOf(s lp.Summary) Proof { return Proof{s.Status, s.Solver, s.Objective, s.Bound} }

// Summary is the inverse of ProofOf.
func (p Proof) Summary() lp.Summary {
	return lp.Summary{Status: p.Status, Solver: p.Solver, Objective: p.Objective, Bound: p.Bound, Gap: verdict.Gap(p.Objective, p.Bound)}
}
