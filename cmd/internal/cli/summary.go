package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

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
		Iterations: s.Iterations, NonZeros: nonZeros, Seconds: f.seconds,
	}
	if strings.Contains(s.Solver, "ipm") || s.InnerIterations > 0 {
		summary.InnerIterations = &s.InnerIterations
	}
	return summary
}

var explanations = map[lp.Status]string{
	lp.Limit:       " (stopped at the limit; this is the best result so far)",
	lp.Interrupted: " (this is the best result so far)",
	lp.Stalled:     " (no more progress; try a larger --tol or another method)",
}

// Lines implements Printable.
func (s Summary) Lines() []Line {
	lines := []Line{{"status", s.Status.String() + explanations[s.Status]}}
	if s.Status != lp.Infeasible && s.Status != lp.Unbounded {
		lines = append(lines,
			Line{"objective", fmt.Sprintf("%.10g", s.Objective)},
			Line{"bound", fmt.Sprintf("%.10g (gap %.1e)", s.Bound, s.Gap)},
			Line{"nonzeros", strconv.Itoa(s.NonZeros)})
		if s.Violation > 0 {
			lines = append(lines, Line{"violation", fmt.Sprintf("%.1e", s.Violation)})
		}
	}
	return append(lines,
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
