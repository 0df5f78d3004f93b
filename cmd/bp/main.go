// Command bp recovers sparse signals from few measurements by basis pursuit.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/bp"
	"github.com/sparselp/sparselp/cmd/internal/cli"
)

func main() { os.Exit(cli.Main(bp.Command())) }
