// Package bunzip decompresses bzip2, the form in which the LIBSVM collection publishes its data.
// With compress/bzip2, decompression takes nearly all the time of reading such a file. This reader
// decodes Huffman codes by table, and undoes the block sort of several blocks at once.
package bunzip
