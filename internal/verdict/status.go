package verdict

import (
	"context"
	"errors"

	"github.com/sparselp/sparselp/lp"
)

var (
	// ErrStalled ends a method that can make no more progress.
	ErrStalled = errors.New("no more progress")
	// ErrIterationLimit ends a method that has used its iterations.
	ErrIterationLimit = errors.New("iteration limit")
)

// Stall is ErrStalled with a reason for the user.
type Stall string

func (s Stall) Error() string { return string(s) }

// Is makes a Stall match ErrStalled.
func (Stall) Is(target error) bool { return target == ErrStalled }

// ErrUnrepresentable is the stall of a run that has found the optimum in extended precision.
const ErrUnrepresentable Stall = "the optimum rests on cancellation beyond 16 digits, and is lost when it is rounded to float64"

// Reason returns lp.Summary's Reason for a run that has ended so.
func Reason(status lp.Status, ending error) string {
	if status != lp.Stalled {
		return ""
	}
	if stall, ok := errors.AsType[Stall](ending); ok {
		return string(stall)
	}
	return "the steps have stopped lowering the gap"
}

// Status returns the status of a run from whether its result is proved, and from the error that
// ended it, if any.
func Status(proved bool, ending error) lp.Status {
	switch {
	case proved:
		return lp.Optimal
	case errors.Is(ending, context.Canceled):
		return lp.Interrupted
	case errors.Is(ending, context.DeadlineExceeded) || errors.Is(ending, ErrIterationLimit):
		return lp.Limit
	}
	return lp.Stalled
}

// Stopped reports a status that more time or more iterations could improve on.
func Stopped(status lp.Status) bool { return status == lp.Limit || status == lp.Interrupted }

// Total is the verdict on several independent programs as one.
type Total struct {
	sum lp.Summary
	// unproved says that sum has the status of a part that is not optimal.
	unproved bool
}

// Add enters one program.
func (t *Total) Add(part lp.Summary) {
	s := &t.sum
	s.Objective, s.Bound = s.Objective+part.Objective, s.Bound+part.Bound
	s.Iterations, s.InnerIterations = s.Iterations+part.Iterations, s.InnerIterations+part.InnerIterations
	s.Gap, s.Violation, s.Solver = max(s.Gap, part.Gap), max(s.Violation, part.Violation), part.Solver
	if part.Status != lp.Optimal {
		s.Status, s.Reason, t.unproved = part.Status, part.Reason, true
	}
}

// Summary has the sums of the objectives, bounds and iterations, and the worst gap and violation.
// It is optimal only if every part is.
func (t *Total) Summary() lp.Summary {
	s := t.sum
	if !t.unproved {
		s.Status = Status(true, nil)
	}
	return s
}

// AfterSearch withholds "optimal" from a fit whose λ comes from a search that was stopped.
func AfterSearch(s *lp.Summary, stopped bool) {
	if stopped && s.Status == lp.Optimal {
		s.Status = lp.Limit
	}
}
