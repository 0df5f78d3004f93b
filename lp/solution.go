package lp

import (
	"fmt"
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
	// Infeasible means that a certificate shows that no point meets the constraints. It is checked in
	// floating point, and is exact for a matrix whose entries are within a relative 1e-9 of those given.
	Infeasible
	// Unbounded means that a certificate, checked likewise, shows that the objective has no minimum.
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
	// Solver names what ran: a method as the --solver flag spells it, or one of a model's own.
	Solver string
	// Objective is the value of the returned point.
	Objective float64
	// Bound is the dual objective. With a [Certifier] it is a true lower bound on the optimum.
	Bound float64
	// Strict says so of a problem with no certifier too, if its duals could be made feasible.
	Strict bool
	// Gap is (Objective − Bound) / max(|Objective|, |Bound|) with a Certifier, and otherwise
	// |Objective − Bound| / (1 + |Objective|), or for a point that is not optimal its largest relative error if that is more.
	Gap float64
	// Violation is the most by which the point breaks a row or a bound. Solve leaves it zero for a
	// point that a Certifier has accepted.
	Violation float64
	// Iterations counts the method's outer iterations, and InnerIterations its steps of
	// conjugate gradients.
	Iterations, InnerIterations int
	// Reason says why a run has stalled, and is empty with any other status.
	Reason string
	// Structure is the model that was found in the problem. It is zero if the method did not look for one.
	Structure Structure
}

// Structure is what is left of a problem once the variables and rows that only spell out piecewise linear
// functions are lifted away. If the dual is the simpler model, it describes that.
type Structure struct {
	// Weights counts the variables, Scores the rows that are losses or pieces of maxima, and Constraints the other rows.
	Weights, Scores, Constraints int
	// Description names the parts in one line.
	Description string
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
