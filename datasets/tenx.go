package datasets

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// tenX is the three files that Cell Ranger writes: counts of genes by cells, and the names of both.
type tenX struct{ matrix, features, barcodes string }

// findTenX takes a folder, or the matrix in one. GEO puts a sample's name before each file's.
func findTenX(path string) (files tenX, found bool) {
	existing := func(prefix string, names ...string) string {
		for _, name := range names {
			for _, candidate := range []string{prefix + name, prefix + name + ".gz"} {
				if info, err := os.Stat(candidate); err == nil && info.Mode().IsRegular() {
					return candidate
				}
			}
		}
		return ""
	}
	prefix, isMatrix := strings.CutSuffix(strings.TrimSuffix(path, ".gz"), "matrix.mtx")
	if files.matrix = path; !isMatrix {
		prefix = filepath.Clean(path) + string(filepath.Separator)
		files.matrix = existing(prefix, "matrix.mtx")
	}
	files.features, files.barcodes = existing(prefix, "features.tsv", "genes.tsv"), existing(prefix, "barcodes.tsv")
	return files, files.matrix != "" && files.features != "" && files.barcodes != ""
}

func (r reader) loadTenX(ctx context.Context, files tenX) (*content, error) {
	c, err := r.loadFile(ctx, files.matrix)
	if err != nil || c.format != MatrixMarket {
		return c, err
	}
	// The second cell of a feature is its symbol, which people know better than its id.
	if c.RowNames, err = readNames(ctx, files.features, 1); err != nil {
		return nil, err
	}
	if c.Header, err = readNames(ctx, files.barcodes, 0); err != nil {
		return nil, err
	}
	if genes, cells := c.Dims(); genes != len(c.RowNames) || cells != len(c.Header) {
		return nil, fmt.Errorf("%s: the matrix is %d × %d, but %s has %d lines and %s has %d; give each gene and cell one line, "+
			"or move the matrix away from them to read it alone", c.Name, genes, cells, files.features, len(c.RowNames), files.barcodes, len(c.Header))
	}
	c.format, c.samplesInColumns = TenX, true
	return c, nil
}

// readNames returns one of the tab-separated cells of each line, or its last if it has too few.
func readNames(ctx context.Context, path string, cell int) (names []string, err error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := input.OpenText(ctx, file, path, 1)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	for lines := text.Lines(); ; {
		line, err := lines.Next()
		if input.IsEnd(err) {
			return names, nil
		}
		if err != nil {
			return nil, err
		}
		if cells := strings.Split(line, "\t"); line != "" {
			names = append(names, cells[min(cell, len(cells)-1)])
		}
	}
}

// dropUnexpressed leaves out the genes without a count, which 10x lists for the whole genome.
func (c *content) dropUnexpressed() {
	_, genes := c.Dims()
	expressed := make([]bool, genes)
	_, index, _ := c.Numbers.Raw()
	for _, gene := range index {
		expressed[gene] = true
	}
	for gene := range genes {
		if !expressed[gene] {
			c.voidColumns = append(c.voidColumns, gene)
		}
	}
	if len(c.voidColumns) > 0 {
		c.Note(fmt.Sprintf("genes without a single count are left out (%d)", len(c.voidColumns)))
	}
}
