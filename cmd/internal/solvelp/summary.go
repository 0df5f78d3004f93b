package solvelp

import (
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/conflict"
	"github.com/sparselp/sparselp/lp"
)

// summary calls rows and variables by their names, or by their numbers.
type summary[Name string | int] struct {
	cli.Summary
	Strict    bool         `json:"strict"`
	Structure *structure   `json:"structure,omitempty"`
	Conflict  *clash[Name] `json:"conflict,omitempty"`
	Accepted  float64      `json:"accepted_conflict,omitempty"`
	Ray       []Name       `json:"ray,omitempty"`
}

type structure struct {
	Weights     int    `json:"weights"`
	Scores      int    `json:"scores"`
	Constraints int    `json:"constraints"`
	Description string `json:"description"`
}

type clash[Name string | int] struct {
	Rows      []Name  `json:"rows"`
	Variables []Name  `json:"variables"`
	Size      float64 `json:"size"`
	Minimal   bool    `json:"minimal"`
}

func hasPoint(s *lp.Solution) bool { return s.Status != lp.Infeasible && s.Status != lp.Unbounded }

func summarise[Name string | int](fit *cli.Fit, r conflict.Result, row, variable func(int) Name) summary[Name] {
	nonZeros := 0
	for _, v := range r.X {
		if v != 0 && hasPoint(r.Solution) {
			nonZeros++
		}
	}
	s := summary[Name]{Summary: fit.Summarise(r.Summary, nonZeros), Strict: r.Strict, Accepted: r.Accepted, Ray: named(r.Ray, variable)}
	if r.Structure != (lp.Structure{}) {
		s.Structure = new(structure(r.Structure))
	}
	if c := r.Conflict; c != nil {
		s.Conflict = &clash[Name]{named(c.Rows, row), named(c.Variables, variable), c.Size, c.Minimal}
	}
	return s
}

func named[Name string | int](numbers []int, name func(int) Name) []Name {
	names := make([]Name, len(numbers))
	for at, number := range numbers {
		names[at] = name(number)
	}
	return names
}

// roundingSize is the largest conflict that looks like the rounding of data to a few digits.
const roundingSize = 1e-4

// Lines implements cli.Printable.
func (s summary[Name]) Lines() (lines []cli.Line) {
	add := func(label, text string) { lines = append(lines, cli.Line{Label: label, Text: text}) }
	if s.Structure != nil {
		add("model", s.Structure.Description)
	}
	shared := s.Summary.Lines()
	lines = append(lines, shared[0])
	if c := s.Conflict; c != nil {
		add("conflict", fmt.Sprintf("these cannot hold together, and must be missed by a relative %.2g", c.Size))
		if len(c.Rows) > 0 {
			add("  rows", listed(c.Rows))
		}
		if len(c.Variables) > 0 {
			add("  bounds of", listed(c.Variables))
		}
		if c.Size < roundingSize {
			add("", fmt.Sprintf("that looks like rounding in the data; --feasibility %.0e would allow for it", 2*c.Size))
		}
	}
	if s.Accepted > 0 {
		add("conflict", fmt.Sprintf("the rows must be missed by at least a relative %.2g, which --feasibility allows", s.Accepted))
	}
	if len(s.Ray) > 0 {
		add("ray", "the objective improves without end along "+listed(s.Ray))
	}
	return append(lines, shared[1:]...)
}

func listed[Name string | int](names []Name) string {
	const most = 12
	words := make([]string, min(most, len(names)))
	for at := range words {
		words[at] = fmt.Sprint(names[at])
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more, which --json lists", strings.Join(words, ", "), len(names)-most)
	}
	return strings.Join(words, ", ")
}
