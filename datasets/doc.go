// Package datasets loads samples from LIBSVM text, CSV and similar tables, NumPy, MATLAB, Matrix Market,
// ENVI, ARFF and the formats of gene expression, plain or compressed with gzip, bzip2, xz or zstd. Format,
// compression and text encoding are recognised by content, never by file name.
//
// A file is first read whole. Each column is then given a role (feature, category, label, row names or
// none): by the options, by a model's [Encoding], or by its header and content. [Dataset.Input] tells the outcome.
package datasets
