package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// Summary is what every fitting command prints. A command embeds it to add its own fields.
type Summary struct {
	Status          lp.Status `json:"status"`
	Solver          string    `json:"solver"`
	Objective       Float     `json:"objective"`
	Bound           Float     `json:"bound"`
	Gap             Float     `json:"gap"`
	Violation       Float     `json:"violation"`
	Iterations      int       `json:"iterations"`
	InnerIterations *int      `json:"inner_iterations,omitempty"`
	NonZeros        int       `json:"nonzeros"`
	Seconds         Seconds   `json:"seconds"`
	Reason          string    `json:"reason,omitempty"`
	Input           *Input    `json:"input,omitempty"`
	// advice is what to try after a stall.
	advice string
}

// Seconds splits the time of a run.
type Seconds struct {
	Read  float64 `json:"read"`
	Solve float64 `json:"solve"`
}

// Float is a number that is null in JSON when it is not finite.
type Float float64

// MarshalJSON implements json.Marshaler.
func (f Float) MarshalJSON() ([]byte, error) {
	if v := float64(f); !math.IsInf(v, 0) && !math.IsNaN(v) {
		return json.Marshal(v)
	}
	return []byte("null"), nil
}

// Summarise joins a solve's summary with the times of the run.
func (f *Fit) Summarise(s lp.Summary, nonZeros int) Summary {
	summary := Summary{
		Status: s.Status, Solver: s.Solver,
		Objective: Float(s.Objective), Bound: Float(s.Bound), Gap: Float(s.Gap), Violation: Float(s.Violation),
		Iterations: s.Iterations, NonZeros: nonZeros, Seconds: f.seconds, Input: f.Input,
	}
	if unfinished := s.Status == lp.Stalled || verdict.Stopped(s.Status); unfinished && nonZeros == 0 && !f.warnedOfNothing {
		f.warnedOfNothing = true
		f.Warn("the run ended before it found anything better than all zeros, so there is no result worth using")
	}
	if s.Status == lp.Stalled {
		summary.Reason, summary.advice = s.Reason, f.adviseOnStall(s)
	}
	if strings.Contains(s.Solver, "ipm") || s.InnerIterations > 0 {
		summary.InnerIterations = &s.InnerIterations
	}
	return summary
}

// adviseOnStall names only what the run has not used already.
func (f *Fit) adviseOnStall(s lp.Summary) string {
	switch {
	case f.NamesSolver():
		return "leave out --solver, so that other methods can take over"
	case s.Gap > f.settings.Tolerance && s.Gap < usefulGap:
		return fmt.Sprintf("--tol %.0e would accept this result", 2*s.Gap)
	}
	return "look for columns that are nearly multiples or sums of others, or for values of very different sizes"
}

// usefulGap is the largest gap that is worth suggesting as a tolerance.
const usefulGap = 0.05

func (s Summary) explanation() string {
	switch s.Status {
	case lp.Limit:
		return " (stopped at the limit; this is the best result so far)"
	case lp.Interrupted:
		return " (this is the best result so far)"
	case lp.Stalled:
		return " (" + strings.TrimPrefix(s.Reason+"; "+s.advice, "; ") + ")"
	}
	return ""
}

// Lines implements Printable.
func (s Summary) Lines() []Line {
	lines := []Line{{"status", s.Status.String() + s.explanation()}}
	if s.Status != lp.Infeasible && s.Status != lp.Unbounded {
		lines = append(lines,
			Line{"objective", fmt.Sprintf("%.10g", s.Objective)},
			Line{"bound", fmt.Sprintf("%.10g (gap %.1e)", s.Bound, s.Gap)},
			Line{"nonzeros", strconv.Itoa(s.NonZeros)})
		if s.Violation > 0 {
			lines = append(lines, Line{"violation", fmt.Sprintf("%.1e", s.Violation)})
		}
	}
	return append(lines, s.RunLines()...)
}

// RunLines are the last of Lines, which hold for a run without an objective too.
func (s Summary) RunLines() []Line {
	return append(s.Input.Lines(),
		Line{"solver", fmt.Sprintf("%s, %d iterations", s.Solver, s.Iterations)},
		Line{"seconds", fmt.Sprintf("%.3f to read, %.3f to solve", s.Seconds.Read, s.Seconds.Solve)})
}

// FromOne renumbers places that count from 0.
func FromOne(places []int) []int {
	numbers := make([]int, len(places))
	for i, place := range places {
		numbers[i] = place + 1
	}
	return numbers
}
