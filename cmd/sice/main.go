// Command sice estimates sparse precision matrices, a linear program per column.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/sice"
)

func main() { os.Exit(cli.Main(sice.Command())) }
