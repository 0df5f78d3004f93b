// Package input turns a reader into the bytes or the text that a parser wants. It undoes
// compression and text encodings, stops on cancellation, and refuses input that is built to
// exhaust memory. Its errors name the input, so parsers pass them on unchanged.
package input
