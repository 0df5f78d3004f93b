package solve

import (
	"cmp"
	"time"

	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
)

// DefaultTolerance is the relative gap that is proved when Settings names none.
const DefaultTolerance = 1e-4

// Settings are what all methods and all models share. The zero value is ready to use.
type Settings struct {
	// Method is the method that runs. Nil chooses one from the problem's size and structure.
	Method Method
	// Tolerance is the [lp.Summary] Gap to prove. Zero means DefaultTolerance.
	Tolerance float64
	// Rough takes the first point within the tolerance. Otherwise methods go on, where that is cheap, until
	// it is clear which variables are zero, and rescue a run that stalls.
	Rough bool
	// TimeLimit and MaxIterations end the solve early with the status Limit. Zero means no limit.
	// Where one call solves several programs, the time is for the call and the iterations for each.
	TimeLimit     time.Duration
	MaxIterations int
	// Threads is the number of threads. Zero means every core.
	Threads int
	// Seed drives the randomised methods. The same Seed and Threads give the same result. The
	// commands use 1 unless told otherwise.
	Seed uint64
	// Start is the solution of a similar problem of the same size, for a method to begin from if
	// it can. Where one call solves a path, it is for the first λ.
	Start *lp.Solution

	// Progress, if set, is called a few times a second with the best values so far.
	Progress func(lp.Summary)
	// Verbose calls Progress at every iteration, at the price of checking every iterate.
	Verbose bool
	// Log, if set, is told which method was chosen and why.
	Log func(message string)
}

func (s Settings) withDefaults() (Settings, error) {
	if s.Method == nil {
		s.Method = auto{}
	}
	s.Tolerance = cmp.Or(s.Tolerance, DefaultTolerance)
	return s, verdict.Check(s.Tolerance, s.TimeLimit, s.MaxIterations, s.Threads)
}
