package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/datasets"
)

// rowOrder is the value of --time that takes the rows to be in order.
const rowOrder = "rows"

// setGroups tells a file from a column. A name that looks like a path is a file, so that a slip is reported as one.
func (s *Selection) setGroups(text string) error {
	info, err := os.Stat(text)
	isFile := err == nil && !info.IsDir() || text == "-" || strings.ContainsRune(text, filepath.Separator) ||
		slices.Contains([]string{".txt", ".csv", ".tsv", ".npy", ".gz"}, filepath.Ext(text))
	if s.GroupsPath, s.groupsColumn = "", text; isFile {
		s.GroupsPath, s.groupsColumn = text, ""
	}
	return nil
}

// askForColumns has the data read with its columns of groups and times.
func (s *Selection) askForColumns(f *Fit) {
	if f.Read.Groups = s.groupsColumn; s.time != rowOrder {
		f.Read.Time = s.time
	}
}

// LoadGroups sets Groups and Times as the flags say, with an entry for each row of the data, and warns of folds that
// would ignore such columns. Groups count from 0 without gaps, and are nil without --groups.
func (s *Selection) LoadGroups(f *Fit, data *datasets.Dataset) error {
	if s.Groups, s.Times = data.Groups, data.Times; s.time == rowOrder {
		for row := range data.Y {
			s.Times = append(s.Times, float64(row))
		}
	}
	s.measureClasses(f, data)
	s.warnOfDependence(f, &data.Input)
	if s.GroupsPath == "" {
		return nil
	}
	if data.Encoding != nil && slices.Contains(data.Encoding.Header, s.GroupsPath) {
		f.Warn(fmt.Sprintf("--groups %s names both a file and a column, and the file was taken; for the column, give its number", s.GroupsPath))
	}
	return f.Reading(func() (err error) {
		s.Groups, err = datasets.LoadGroups(f.Context(), s.GroupsPath, data, f.ReadOptions(datasets.Options{}))
		return err
	})
}

func (s *Selection) warnOfDependence(f *Fit, in *datasets.Input) {
	grouped := s.GroupsPath != "" || s.groupsColumn != ""
	switch {
	case s.Folds == 0:
	case s.time != "" && grouped:
		f.Note("the folds follow --time, so a group's earlier rows may be trained on and its later ones tested")
	case s.time != "" || grouped:
		// The user has said what the model must generalise to.
	default:
		if in.LikelyGroups != "" {
			f.Warn(fmt.Sprintf("column %s looks like ids that repeat, and the folds split their rows, so the validation may be far too good; --groups %[1]s keeps them together", in.LikelyGroups))
		}
		if in.LikelyTime != "" {
			f.Warn(fmt.Sprintf("column %s looks like time, and the folds train on the future, so the validation may be far too good; --time %[1]s tests only on later rows", in.LikelyTime))
		}
	}
}
