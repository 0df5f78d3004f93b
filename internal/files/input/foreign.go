package input

import (
	"bytes"
	"regexp"
	"strings"
)

func viaPandas(call string) string {
	return "convert it in Python with pandas." + call + ".to_csv('data.csv')"
}

const (
	sheetAdvice = "save the sheet as CSV, or keep every digit in Python with " +
		"pandas.read_excel(FILE, sheet_name=0, header=None).to_csv('data.csv', header=False, index=False)"
	annDataAdvice = "this is an AnnData file, which is HDF5; convert it in Python with anndata.read_h5ad(FILE).to_df().to_csv('data.csv'), " +
		"or a large sparse one with scipy.sparse.save_npz('data.npz', anndata.read_h5ad(FILE).X)"
)

// foreignFormat is a file that gets mistaken for text. It is known by the pattern that it begins
// with, and, where a container serves several formats, by a word near its start.
type foreignFormat struct {
	magic        string
	word, advice string
}

const zipMagic, hdf5Magic = `PK\x03\x04`, `\x89HDF\r\n`

// The first that fits is taken. Each character of a pattern stands for one byte.
var foreignFormats = []foreignFormat{
	{zipMagic + `.{26}[^\x00]*\.npy`, "", "this is a NumPy .npz archive and not text; load it as a data set"},
	{zipMagic, "xl/w", "this is an Excel workbook; " + sheetAdvice},
	{zipMagic, "opendocument.spreadsheet", "this is an OpenDocument spreadsheet; " + sheetAdvice},
	{zipMagic, "/data.pkl", "this is a PyTorch file; convert a tensor in Python with numpy.save('data.npy', torch.load(FILE).numpy())"},
	{zipMagic, "", "this is a zip archive; unpack it and give the file in it, or, if it is a workbook, save the sheet as CSV"},
	{`\xd0\xcf\x11\xe0`, "", "this is an Excel .xls file; " + sheetAdvice},
	{`PAR1\x15`, "", "this is a Parquet file; " + viaPandas("read_parquet(FILE)")},
	{`ARROW1\x00|FEA1\x00`, "", "this is a Feather or Arrow file; " + viaPandas("read_feather(FILE)")},
	{hdf5Magic, "anndata", annDataAdvice},
	{hdf5Magic, "pandas_type", "this is an HDF5 file of pandas; " + viaPandas("read_hdf(FILE)")},
	{hdf5Magic, "", "this is an HDF5 file; in Python, list its arrays with h5py.File(FILE).visit(print), " +
		"and convert one with numpy.save('data.npy', h5py.File(FILE)[NAME])"},
	{`MATLAB 7\.\d MAT-file`, "", "this is a MATLAB 7.3 file, which is HDF5; load it in MATLAB and run save('data.mat', '-v7'), " +
		"or convert a dense array in Python with numpy.save('data.npy', h5py.File(FILE)[NAME][()].T)"},
	{`MATLAB 5\.0`, "", "this is a MATLAB file and not text; load it as a data set"},
	{`\x93NUMPY`, "", "this is a NumPy array and not text; load it as a data set"},
	{`\x80(\x02[c}\](\x80]|\x03[c}\](]|[\x04\x05][\x95\x8c}\](])`, "", "this is a Python pickle, which can run code when it is loaded; " +
		"if you trust it, convert it in Python with pandas.DataFrame(pandas.read_pickle(FILE)).to_csv('data.csv')"},
	{`RD[XAB][23]\n[XAB]\n`, "", "this is an R workspace; in R, list its objects with print(load(FILE)), " +
		"and convert one with write.csv(NAME, 'data.csv')"},
	{`X\n\x00\x00\x00[\x02\x03]`, "", "this is an R .rds file; convert it in R with write.csv(readRDS(FILE), 'data.csv')"},
	{`<stata_dta>|[\x6e-\x73][\x01\x02]\x01\x00`, "", "this is a Stata file; " + viaPandas("read_stata(FILE)")},
	{`\$FL[23]@\(#\)`, "", "this is an SPSS file; " + viaPandas("read_spss(FILE)")},
	{`\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB`, "", "this is a SAS file; " + viaPandas("read_sas(FILE, encoding='latin-1')")},
	{`SQLite format 3\x00`, "", "this is an SQLite database; " + viaPandas("read_sql('select * from NAME', sqlite3.connect(FILE))")},
	{`CDF[\x01\x02]`, "", "this is a NetCDF file; convert a variable in Python with " +
		"numpy.save('data.npy', scipy.io.netcdf_file(FILE, mmap=False).variables[NAME][:])"},
	{`II[*+]\x00|MM\x00[*+]`, "", "this is a TIFF picture; convert a scene with gdal_translate -of ENVI FILE scene.img"},
	{`\x89PNG|\xff\xd8\xff`, "", "this is a picture; convert it in Python with numpy.save('data.npy', PIL.Image.open(FILE))"},
	{`%PDF-\d`, "", "this is a PDF document; save its table as CSV"},
	{`.{257}ustar[\x00 ][0 ][0\x00]`, "", "this is a tar archive; unpack it with tar -xf FILE, and give the file in it"},
	{`7z\xbc\xaf|Rar!\x1a`, "", "this is a 7-Zip or RAR archive; unpack it, and give the file in it"},
	{`\x04\x22\x4d\x18`, "", "this is LZ4 data; decompress it with lz4 -d FILE"},
}

// foreignAdvice names the format of s with a conversion, or returns "" if it may be text.
func foreignAdvice(s *Stream) string {
	head := s.Peek(sniffSize)
	if isPlain(head) {
		return ""
	}
	var characters strings.Builder
	for _, c := range head {
		characters.WriteRune(rune(c))
	}
	for _, format := range foreignFormats {
		if !regexp.MustCompile(`(?s)^(?:` + format.magic + `)`).MatchString(characters.String()) {
			continue
		}
		// The word that marks an AnnData file may lie far into it.
		if format.word == "" || bytes.Contains(s.Peek(bufferSize), []byte(format.word)) || format.word == "anndata" && strings.HasSuffix(s.name, ".h5ad") {
			return format.advice
		}
	}
	return ""
}

// isPlain spares most text the patterns: it is ASCII, and does not begin as those formats do whose head is.
func isPlain(head []byte) bool {
	for _, start := range []string{"MATLAB ", "RDA", "<stata", "$FL", "HEADER RECORD", "%PDF"} {
		if bytes.HasPrefix(head, []byte(start)) {
			return false
		}
	}
	return !bytes.ContainsFunc(head, func(c rune) bool { return c < '\t' || '\r' < c && c < ' ' || c > '~' })
}
