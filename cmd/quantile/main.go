// Command quantile fits quantile regressions to a proved optimum.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/quantile"
)

func main() { os.Exit(cli.Main(quantile.Command())) }
