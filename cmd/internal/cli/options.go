package cli

import "strings"

// flagNames has the flag behind each option that the library's messages name.
var flagNames = strings.NewReplacer(
	"ReadOptions.Relax", "--relax",
	"Options.Array", "--array",
	"Options.Categorical", "--categorical",
	"Options.Dates", "--dates",
	"Options.Decreasing", "--decreasing",
	"Options.Drop", "--drop",
	"Options.Groups", "--groups",
	"Options.Header", "--header",
	"Options.Increasing", "--increasing",
	"Options.LabelColumn", "--label",
	"Options.LabelSource", "--labels",
	"Options.MinDocuments", "--min-documents",
	"Options.Missing", "--missing",
	"Options.NoRowNames", "--row-names none",
	"Options.Orientation", "--transpose",
	"Options.RowNames", "--row-names",
	"Options.Time", "--time",
	"nmf.Clip", "--clip",
	"Options.Correlation", "--correlation",
	"Options.Covariance", "--covariance",
	"Options.Lambda", "--lambda",
	"Options.PositiveDefinite", "--positive-definite",
	"Options.Relax", "--infeasible relax",
	"Options.Ridge", "--ridge",
)

// InFlags rewrites a message of the library for someone at the command line.
func InFlags(message string) string { return flagNames.Replace(message) }
