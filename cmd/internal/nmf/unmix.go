package nmf

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/report"
	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/nmf"
	"github.com/sparselp/sparselp/solve"
)

type unmixing struct {
	fit
	spectraPath, abundancesPath, knownPath string
	maps                                   cli.Folder
	shape                                  cli.Shape
	order                                  pixelOrder
}

func unmixCommand() *cobra.Command {
	u := &unmixing{}
	cmd := &cobra.Command{
		Use:   "unmix SCENE",
		Short: "Find the materials of a hyperspectral scene, and map them",
		Long:  "SCENE is a cube of height × width × bands (.npy, .mat or ENVI), or has a pixel a row.\nWith --transpose, it is bands × height × width, or has a pixel a column.",
		Example: `  nmf unmix scene.hdr --rank 4 --spectra spectra.npy --maps maps --report scene.html
  nmf unmix pixels.npy --rank 3 --shape 95x95 --known library.csv --abundances abundances.npy`,
		Args: cli.Arguments("SCENE"),
		RunE: cli.Action(u.run),
	}
	u.AddFlags(cmd, "the spectra, as --spectra does,", solve.DefaultTolerance)
	u.AddSolverFlag(cmd)
	u.AddUnlabelledFlags(cmd)
	u.shape.AddFlag(cmd, "the size of the picture whose pixels are the rows")
	cli.Choice(cmd, &u.order, "pixel-order", []string{"rows", "columns"}, "how a list of pixels fills --shape")
	cli.Count(cmd, &u.options.Rank, "rank", 1, 1<<30, "number of materials; nmf path helps to choose it")
	addMethodFlag(cmd, &u.options.Method)
	flags := cmd.Flags()
	flags.StringVar(&u.spectraPath, "spectra", "", "write a row per material to this .npy or .csv `file`")
	flags.StringVar(&u.abundancesPath, "abundances", "", "write each pixel's shares of the materials to this .npy or .csv `file`")
	flags.StringVar(&u.maps.Path, "maps", "", "write a PNG map of each material into this `folder`")
	flags.StringVar(&u.knownPath, "known", "", "`file` of known spectra, to name the materials by and measure their angles")
	return cmd
}

func (u *unmixing) run(cmd *cobra.Command, args []string) error {
	if u.options.Rank == 0 {
		return cli.Usage("give --rank, the number of materials; nmf path shows the error at each")
	}
	if err := cli.CheckArrayNames(u.Path, u.spectraPath, u.abundancesPath); err != nil {
		return err
	}
	if err := u.CheckMore([]string{u.spectraPath, u.abundancesPath}, args[0], u.knownPath); err != nil {
		return err
	}
	data, err := u.loadScene(args[0])
	if err != nil {
		return err
	}
	u.doubtOrientation(args[0], data)
	own := cli.Shape{Height: data.Height, Width: data.Width}
	u.shape = cmp.Or(u.shape, own)
	switch pixels := u.shape.Height * u.shape.Width; {
	case min(own.Height, own.Width) > 1 && u.shape != own:
		return cli.Usage(fmt.Sprintf("%s is a picture of %d × %d pixels, and another shape would scramble it; leave out --shape", args[0], own.Height, own.Width))
	case pixels == 0 && u.maps.Path != "":
		return cli.Usage(args[0] + " does not say how its pixels form a picture; give --maps the size with --shape")
	case pixels == 0 && u.order == byColumns:
		return cli.Usage(args[0] + " does not say how its pixels form a picture; give --pixel-order the size with --shape")
	case pixels > 0 && pixels != data.Input.Rows:
		return cli.Usage(fmt.Sprintf("--shape makes %d pixels, and %s has %d rows; correct it, or give --transpose if the pixels are the columns", pixels, args[0], data.Input.Rows))
	}
	if min(own.Height, own.Width) > 1 && cmd.Flags().Changed("pixel-order") {
		u.Warn(args[0] + " says itself how its pixels form a picture, so --pixel-order has no effect")
		u.order = byRows
	}
	known, err := u.loadKnown(data)
	if err != nil {
		return err
	}
	if err := u.maps.Prepare(args[0], u.knownPath, u.spectraPath, u.abundancesPath); err != nil {
		return err
	}
	u.options.Settings = u.Start()
	scene, err := nmf.Unmix(cmd.Context(), data, u.options)
	u.Stop()
	if err != nil {
		return cli.In(args[0], err)
	}
	summary, err := u.describe(scene, data, known)
	if err != nil {
		return err
	}
	if err := u.write(scene, &data.Input, summary.Materials); err != nil {
		return err
	}
	return u.Conclude(summary, scene.Status)
}

type material struct {
	Name string `json:"name"`
	// Share is the mean abundance.
	Share float64    `json:"share"`
	Known int        `json:"known,omitempty"`
	Angle *cli.Float `json:"angle_degrees,omitempty"`
}

type sceneSummary struct {
	cli.Summary
	Anchors       []int      `json:"anchors"`
	Materials     []material `json:"materials"`
	RelativeError float64    `json:"relative_error"`
	MeanAngle     *cli.Float `json:"mean_angle_degrees,omitempty"`
}

func (u *unmixing) describe(scene *nmf.Scene, data *datasets.Dataset, known *knownSpectra) (s sceneSummary, err error) {
	for _, warning := range scene.Warnings {
		u.Warn(warning)
	}
	s = sceneSummary{Summary: u.Summarise(scene.Summary, len(scene.Anchors)), Anchors: u.numbers(scene.Anchors, &data.Input), RelativeError: scene.RelativeError}
	for a := range scene.Anchors {
		s.Materials = append(s.Materials, material{Name: "material " + strconv.Itoa(a+1), Share: scene.Shares[a]})
	}
	if known == nil {
		return s, nil
	}
	rows, degrees, err := known.match(scene)
	for a, row := range rows {
		if m := &s.Materials[a]; row >= 0 {
			if m.Known, m.Angle = row+1, new(cli.Float(degrees[a])); known.names != nil {
				m.Name = known.names[row]
			}
		}
	}
	s.MeanAngle = new(cli.Float(stat.Mean(slices.DeleteFunc(degrees, math.IsNaN), nil)))
	return s, cli.In(u.knownPath, err)
}

func (s sceneSummary) Lines() (lines []cli.Line) {
	for a, m := range s.Materials {
		text := fmt.Sprintf("%s covers %.1f%%, around pixel %d", m.Name, 100*m.Share, s.Anchors[a])
		if m.Angle != nil {
			text += fmt.Sprintf(", %.1f° from known spectrum %d", *m.Angle, m.Known)
		}
		lines = append(lines, cli.Line{Label: "found", Text: text})
	}
	if s.MeanAngle != nil {
		lines = append(lines, cli.Line{Label: "angle", Text: fmt.Sprintf("%.2f° in the mean", *s.MeanAngle)})
	}
	return slices.Concat(lines, []cli.Line{errorLine(s.RelativeError)}, solverLines(s.Summary))
}

func (u *unmixing) write(scene *nmf.Scene, input *datasets.Input, materials []material) error {
	r, bands := scene.Spectra.Dims()
	// Pixels that were left out of the data have no shares.
	abundances, shape := slices.Repeat([]float64{math.NaN()}, input.Rows*r), []int{input.Rows, r}
	for row, pixel, dropped := 0, 0, input.DroppedRows; pixel < input.Rows; pixel++ {
		if len(dropped) > 0 && dropped[0] == pixel {
			dropped = dropped[1:]
		} else {
			row += copy(abundances[pixel*r:], scene.Abundances.RawRowView(row)) / r
		}
	}
	laidOut := u.order.rowByRow(abundances, u.shape)
	if cli.HasExtension(u.abundancesPath, ".npy") {
		// An array has the picture's shape, while a table keeps the order of the list.
		abundances = laidOut
	}
	var figures []report.Figure
	var spectra []report.Series
	for a, m := range materials {
		if spectra = append(spectra, report.Series{Name: m.Name, Y: scene.Spectra.RawRowView(a)}); u.shape.Height == 0 {
			continue
		}
		shape = []int{u.shape.Height, u.shape.Width, r}
		picture := shareMap(mat.Col(nil, a, mat.NewDense(input.Rows, r, laidOut)), u.shape)
		figures = append(figures, report.Picture("Map of "+m.Name, "White where a pixel is this material alone.", picture))
		if err := u.maps.Write(&u.Fit, fmt.Sprintf("material-%d.png", a+1), cli.PNGWriter(picture)); err != nil {
			return err
		}
	}
	u.Illustrate(func() []report.Figure {
		return append(figures, report.Curves("Spectra", "Each is the mean of its material's purest pixels.", report.Axis{Label: "band"}, report.Axis{}, spectra...))
	})
	return cmp.Or(
		u.WriteFile(u.Path, cli.ArrayWriter(u.Path, scene.Spectra.RawMatrix().Data, r, bands)),
		u.WriteFile(u.spectraPath, cli.ArrayWriter(u.spectraPath, scene.Spectra.RawMatrix().Data, r, bands)),
		u.WriteFile(u.abundancesPath, cli.ArrayWriter(u.abundancesPath, abundances, shape...)))
}
