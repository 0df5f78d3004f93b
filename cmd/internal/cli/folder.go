package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/sparselp/sparselp/internal/files/atomicfile"
)

// Folder is a flag that names where a series of results goes.
type Folder struct {
	Path string
	// inputs must not be among the results.
	inputs []string
}

// Prepare makes the folder and checks that it can be written, if one was named.
func (d *Folder) Prepare(inputs ...string) error {
	if d.inputs = inputs; d.Path == "" {
		return nil
	}
	if err := os.MkdirAll(d.Path, 0o777); err != nil {
		return fmt.Errorf("%w; name a folder that can be written", err)
	}
	return atomicfile.Check(filepath.Join(d.Path, "probe"))
}

// Write writes one result into the folder, if one was named.
func (d *Folder) Write(f *Fit, name string, write func(io.Writer) error) error {
	if d.Path == "" {
		return nil
	}
	path := filepath.Join(d.Path, name)
	if err := f.CheckFiles([]string{path}, append(d.inputs, f.Path, f.reportPath)...); err != nil {
		return err
	}
	return f.WriteFile(path, write)
}

// LambdaFile names the result of the point of a path at a place, from 0. Names sort as the path runs.
func LambdaFile(place int, lambda float64, extension string) string {
	return fmt.Sprintf("%03d-lambda-%.4g%s", place+1, lambda, extension)
}
