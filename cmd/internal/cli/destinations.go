package cli

import (
	"os"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
)

// CheckFiles makes sure that each output can be written and is not also an input, a log or another
// output. Empty paths are skipped.
func (o *Output) CheckFiles(outputs []string, inputs ...string) error {
	for i, path := range outputs {
		if path == "" {
			continue
		}
		if path != "-" && clashes(path, inputs, outputs[:i]) {
			return Usage(path + " is named twice, and writing it would destroy what it holds; choose another output file")
		}
		if input := readWith(path, inputs); path != "-" && input != "" {
			return Usage(path + " is read as a part of " + input + ", and writing it would destroy what it holds; choose another output file")
		}
		if err := o.claim(path); err != nil {
			return err
		}
	}
	return nil
}

func clashes(path string, inputs, outputs []string) bool {
	if slices.Contains(inputs, "-") && redirected(os.Stdin, path) {
		return true
	}
	return slices.ContainsFunc(slices.Concat(inputs, outputs), func(other string) bool {
		return other != "" && other != "-" && atomicfile.Same(path, other)
	})
}

// readWith returns the input that a path is a companion file of, if any.
func readWith(path string, inputs []string) string {
	for _, input := range inputs {
		if input != "" && input != "-" && clashes(path, datasets.Files(input), nil) {
			return input
		}
	}
	return ""
}

func (o *Output) claim(path string) error {
	switch _, isDescriptor := atomicfile.Descriptor(path); {
	case isStdout(path):
		if o.JSON {
			return Usage("--json keeps standard output for the summary; write the result to a file of its own")
		}
		if o.stdoutTaken {
			return Usage("two results cannot both go to standard output; write one of them to a file of its own")
		}
		o.stdoutTaken = true
		return nil
	case !isDescriptor && redirected(os.Stderr, path):
		return Usage(path + " is named twice, as a result and as the log of standard error; choose another output file")
	}
	return atomicfile.Check(path)
}

// isStdout is true of "-", of /dev/stdout and its like, and of the file that standard output goes to.
func isStdout(path string) bool {
	if number, isDescriptor := atomicfile.Descriptor(path); isDescriptor {
		return number == 1
	}
	return path == "-" || redirected(os.Stdout, path)
}

// redirected reports whether a standard stream is the regular file at a path.
func redirected(file *os.File, path string) bool {
	open, errOpen := file.Stat()
	named, errNamed := os.Stat(path)
	return errOpen == nil && errNamed == nil && named.Mode().IsRegular() && os.SameFile(open, named)
}
