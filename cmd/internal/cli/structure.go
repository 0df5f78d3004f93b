package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/structure"
)

// Structure is the flags that say what is known of a linear model's weights.
type Structure struct {
	options structure.Options
	// GroupsPath is the value of --feature-groups.
	GroupsPath string
}

// AddFlags adds them.
func (s *Structure) AddFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	Choice(cmd, &s.options.Penalty, "penalty", []string{"l1", "group"}, "what lambda multiplies; group leaves out whole columns, with their indicators and in every class")
	flags.StringVar(&s.GroupsPath, "feature-groups", "", "`file` with a group's name for each column; implies --penalty group")
	Number(cmd, &s.options.Fused, "fused", "", NotNegative, "weight of a penalty on the differences of neighbouring features' weights")
	for name, list := range map[string]*datasets.ColumnList{"increasing": &s.options.Increasing, "decreasing": &s.options.Decreasing} {
		Func(cmd, name, "", "COLUMN,...", "", "the score must be "+name+" in these columns, or level", func(text string) error {
			*list = datasets.ColumnList(strings.TrimPrefix(string(*list)+","+text, ","))
			return nil
		})
	}
}

// Check refuses flags that contradict each other.
func (s *Structure) Check(f *Fit) error {
	if s.GroupsPath != "" && f.cmd.Flags().Changed("penalty") && s.options.Penalty == structure.L1 {
		return Usage("--feature-groups is for --penalty group; leave out --penalty l1")
	}
	return nil
}

// Plain reports that no flag was given.
func (s *Structure) Plain() bool { return s.Unconstrained() && !s.Grouped() }

// Grouped reports a penalty on groups.
func (s *Structure) Grouped() bool { return s.GroupsPath != "" || s.options.Penalty == structure.Group }

// Unconstrained reports that no flag adds a term.
func (s *Structure) Unconstrained() bool {
	return s.options.Fused == 0 && s.options.Increasing+s.options.Decreasing == ""
}

// Load returns the options, with the groups of the data's columns.
func (s *Structure) Load(f *Fit, data *datasets.Dataset) (structure.Options, error) {
	if s.GroupsPath == "" {
		return s.options, nil
	}
	err := f.Reading(func() (err error) {
		if s.options.Groups, err = datasets.LoadFeatureGroups(f.Context(), s.GroupsPath, data, f.ReadOptions(datasets.Options{})); err != nil {
			return err
		}
		_, err = data.GroupFeatures(s.options.Groups)
		return In(s.GroupsPath, err)
	})
	return s.options, err
}

// StructureLines tells what a model was trained with, if that is more than the ℓ₁ penalty.
func StructureLines(s *structure.Summary) []Line {
	if s == nil {
		return nil
	}
	var parts []string
	say := func(holds bool, text string) {
		if holds {
			parts = append(parts, text)
		}
	}
	some := func(names []string) string {
		const most = 6
		if len(names) > most {
			return fmt.Sprint(len(names), " features")
		}
		return strings.Join(names, ", ")
	}
	say(s.Groups > 0, fmt.Sprintf("a penalty on %d groups", s.Groups))
	say(s.Fused > 0, fmt.Sprintf("fused by %.6g", s.Fused))
	say(s.Increasing != nil, "increasing in "+some(s.Increasing))
	say(s.Decreasing != nil, "decreasing in "+some(s.Decreasing))
	say(s.NonCrossing, "quantiles that do not cross")
	return []Line{{"structure", strings.Join(parts, "; ")}}
}
