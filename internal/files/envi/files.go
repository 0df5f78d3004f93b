package envi

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// dataExtensions are those that a data file may have in place of its header's .hdr.
var dataExtensions = []string{"", ".img", ".dat", ".raw", ".bsq", ".bil", ".bip", ".bin", ".sli", ".cube", ".hyspex", ".envi"}

// IsHeader reports whether text that begins with head is an ENVI header.
func IsHeader(head []byte) bool {
	first, rest, _ := bytes.Cut(bytes.TrimLeft(head, "\ufeff \t\r\n"), []byte("ENVI"))
	return len(first) == 0 && len(rest) > 0 && rest[0] <= ' ' && bytes.Contains(rest, []byte("="))
}

// Recognise reports whether path is an ENVI header, or a data file with such a header beside it.
// It reads only regular files, so a pipe loses nothing.
func Recognise(path string) bool { return headerOf(path) != "" }

// Files returns the header and the data file of the scene that a path names, as far as they are found.
func Files(path string) []string {
	header := headerOf(path)
	if header == "" {
		return nil
	}
	if header != path {
		return []string{header, path}
	}
	if data, err := dataOf(header); err == nil {
		return []string{header, data}
	}
	return []string{header}
}

func headerOf(path string) string {
	if !isRegular(path) {
		return ""
	}
	candidates := []string{path, path + ".hdr", path + ".HDR"}
	plain := strings.TrimSuffix(path, ".gz")
	extension := filepath.Ext(plain)
	stem := strings.TrimSuffix(plain, extension)
	if slices.Contains(dataExtensions, strings.ToLower(extension)) {
		candidates = append(candidates, plain+".hdr", stem+".hdr", stem+".HDR")
	}
	if at := slices.IndexFunc(candidates, isHeaderFile); at >= 0 {
		return candidates[at]
	}
	for _, header := range []string{stem + ".hdr", stem + ".HDR"} {
		if isHeaderFile(header) && describes(header, path) {
			return header
		}
	}
	return ""
}

// describes reports whether a file has the size that a header announces. That tells data of any extension from a
// table or a picture of the same name.
func describes(header, path string) bool {
	f, err := loadFields(context.Background(), header)
	if err != nil {
		return false
	}
	l, err := f.layout()
	if err != nil {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && float64(info.Size()) == l.fileSize()
}

// describedBy lists the files of a header's name and size, whatever their extension.
func describedBy(header, stem string) (found []string) {
	entries, _ := os.ReadDir(filepath.Dir(header)) // A folder that cannot be listed offers nothing.
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		if path := stem + extension; entry.Name() == filepath.Base(path) && path != header && describes(header, path) {
			found = append(found, path)
		}
	}
	return found
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isHeaderFile(path string) bool {
	if !isRegular(path) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	// ReadAt leaves the position alone, which /dev/stdin shares with its original on some systems.
	head := make([]byte, 512)
	n, err := file.ReadAt(head, 0)
	return (err == nil || input.IsEnd(err)) && IsHeader(head[:n])
}

// dataOf finds the one data file beside a header.
func dataOf(header string) (string, error) {
	stem := strings.TrimSuffix(header, filepath.Ext(header))
	var found []string
	for _, extension := range dataExtensions {
		spellings := []string{stem + extension, stem + strings.ToUpper(extension), stem + extension + ".gz"}
		if at := slices.IndexFunc(spellings, func(path string) bool { return path != header && isRegular(path) }); at >= 0 {
			found = append(found, spellings[at])
		}
	}
	if found == nil {
		found = describedBy(header, stem)
	}
	switch len(found) {
	case 0:
		return "", fmt.Errorf("this is an ENVI header without its data; put the data beside it as %s", stem+".img")
	case 1:
		return found[0], nil
	}
	return "", fmt.Errorf("this ENVI header may belong to %s; give the data file instead", strings.Join(found, " or "))
}
