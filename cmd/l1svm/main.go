// Command l1svm trains and applies L1-regularised support vector machines, solved as linear programs.
package main

import (
	"os"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/l1svm"
)

func main() { os.Exit(cli.Main(l1svm.Command())) }
