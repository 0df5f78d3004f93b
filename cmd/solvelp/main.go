// Command solvelp solves a linear program from an MPS file.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/solvelp"
)

func main() { os.Exit(cli.Main(solvelp.Command())) }
