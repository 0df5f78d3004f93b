package lp

import (
	"fmt"
	"math"
	"slices"
)

// Status says how a solve ended.
type Status int

// The statuses. With Limit, Interrupted and Stalled a solution holds the best point that was
// found and its true gap.
const (
	// Stalled means that the method could make no more progress.
	Stalled Status = iota
	// Optimal means that the gap and every constraint are within the tolerance.
	Optimal
	// Limit means that the time or the iterations ran out.
	Limit
	// Interrupted means that the context was cancelled.
	Interrupted
	// Infeasible means that a checked certificate shows that no point meets the constraints.
	Infeasible
	// Unbounded means that a checked certificate shows that the objective has no minimum.
	Unbounded
	// Heuristic marks the result of a method that proves nothing, which runs only if asked for by name.
	Heuristic
)

var statusNames = []string{"stalled", "optimal", "limit", "interrupted", "infeasible", "unbounded", "heuristic"}

// String returns the status as the commands print it.
func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return statusNames[s]
}

// MarshalText returns the name of the status.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText is the inverse of MarshalText.
func (s *Status) UnmarshalText(text []byte) error {
	i := slices.Index(statusNames, string(text))
	if i < 0 {
		return fmt.Errorf("lp: %q is not a status; the statuses are %v", text, statusNames)
	}
	*s = Status(i)
	return nil
}

// Summary says how good a result is and how it was reached.
type Summary struct {
	Status Status
	// Solver names the method that ran, as the --solver flag does.
	Solver string
	// Objective is the value of the returned point.
	Objective float64
	// Bound is the dual objective. With a [Certifier] it is a true lower bound on the optimum.
	Bound float64
	// Gap is (Objective − Bound) / max(|Objective|, |Bound|) with a Certifier, and otherwise
	// |Objective − Bound| / (1 + |Objective|).
	Gap float64
	// Violation is the most by which the point breaks a row or a bound.
	Violation float64
	// Iterations counts the method's outer iterations, and InnerIterations its steps of
	// conjugate gradients.
	Iterations, InnerIterations int
}

// Solution is a primal and a dual point with their summary.
type Solution struct {
	Summary
	// X has a value per variable. With the status Unbounded it is a ray along which the objective falls.
	X []float64
	// Y has a dual value per row. With the status Infeasible it is Farkas's certificate: multipliers
	// with which the rows add up to a contradiction. It is zero if two bounds simply cross.
	Y []float64
}

// RelativeGap returns (objective − bound) / max(|objective|, |bound|). It is 0 when both are 0,
// and 1 when only one of them is finite.
func RelativeGap(objective, bound float64) float64 {
	scale := max(math.Abs(objective), math.Abs(bound))
	switch {
	case scale == 0:
		return 0
	case math.IsInf(scale, 0) || math.IsNaN(scale):
		return 1
	}
	return (objective - bound) / scale
}
