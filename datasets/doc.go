// Package datasets loads samples from LIBSVM text, CSV and similar tables, NumPy .npy and Matrix
// Market files, plain or compressed with gzip, bzip2, xz or zstd. Format, compression and text
// encoding are recognised by content, never by file name.
package datasets
