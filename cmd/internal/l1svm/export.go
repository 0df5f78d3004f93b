package l1svm

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/models/svm"
)

type exportFormat int

func exportCommand() *cobra.Command {
	var out cli.Output
	var format exportFormat
	cmd := &cobra.Command{
		Use:     "export MODEL",
		Short:   "Write a model for LIBLINEAR",
		Example: "  l1svm export news.json --format liblinear -o news.model",
		Args:    cli.Arguments("MODEL"),
		RunE: cli.Action(func(_ *cobra.Command, args []string) error {
			path := cmp.Or(out.Path, "-")
			if err := out.CheckFiles([]string{path}, args...); err != nil {
				return err
			}
			model, err := svm.Load(args[0])
			if err != nil {
				return err
			}
			if err := out.WriteFile(path, model.WriteLIBLINEAR); err != nil || !out.JSON {
				return err
			}
			return out.Print(exported{path})
		}),
	}
	out.AddFlags(cmd, "the exported model")
	cli.Choice(cmd, &format, "format", []string{"liblinear"}, "the program that will read the model")
	return cmd
}

type exported struct {
	File string `json:"file"`
}

func (e exported) Lines() []cli.Line { return []cli.Line{{Label: "wrote", Text: e.File}} }
