// Package report writes one HTML page that holds all of its pictures and needs no script.
package report
