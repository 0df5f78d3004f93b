// Command nmf picks the anchors of a separable non-negative matrix factorisation.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/nmf"
)

func main() { os.Exit(cli.Main(nmf.Command())) }
