// Package cli is what the commands share: flags, progress, summaries and exit codes.
package cli
