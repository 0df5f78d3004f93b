package input

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The heads are those that the formats' own programs write.
func TestForeignFormatsGetAConversion(t *testing.T) {
	zipped := "PK\x03\x04" + strings.Repeat("\x01", 26)
	for head, want := range map[string]string{
		zipped + "docProps/app.xml\x00xl/worksheets/sheet1.xml": "Excel workbook", zipped + "X.npy": ".npz", zipped + "a.csv": "zip archive",
		zipped + "mimetypeapplication/vnd.oasis.opendocument.spreadsheet": "OpenDocument", "\xd0\xcf\x11\xe0\xa1": ".xls",
		"PAR1\x15\x04": "read_parquet", "ARROW1\x00\x00": "read_feather", "\x89HDF\r\n\x1a\n": "h5py", "\x89HDF\r\n\x1a\nanndata": "read_h5ad",
		"MATLAB 7.3 MAT-file": "-v7", "\x80\x04\x95\x10": "pickle", "\x80\x02cpandas": "pickle", "RDX3\nX\n\x00": "load(FILE)",
		"RDA3\nA\n3": "load(FILE)", "X\n\x00\x00\x00\x03": "readRDS", "<stata_dta>": "read_stata", "r\x02\x01\x00": "read_stata",
		"SQLite format 3\x00": "read_sql", "CDF\x01": "NetCDF", "II*\x00": "TIFF", "\x89PNG\r\n": "picture",
		"é.csv" + strings.Repeat("\x00", 251) + "ustar  \x00": "tar -xf",
	} {
		_, err := OpenText(t.Context(), strings.NewReader(head), "file", 1)
		require.ErrorContains(t, err, want, head)
	}
	for _, head := range []string{"PAR1,é\n", "X\n1\n", "CDF,é\n", "RDA2,RDA3\n", "\x80,price\n", "MATLAB score\n"} {
		_, err := OpenText(t.Context(), strings.NewReader(head), "file", 1)
		assert.NoError(t, err, head)
	}
}
