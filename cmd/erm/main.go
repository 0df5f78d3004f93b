// Command erm trains L2-regularised linear models by primal or dual coordinate descent.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/erm"
)

func main() { os.Exit(cli.Main(erm.Command())) }
