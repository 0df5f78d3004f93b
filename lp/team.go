package lp

import "github.com/sparselp/sparselp/internal/machine/parallel"

// Team is the threads of one solve. It serves the goroutine that was given it, through these methods:
//
//	Size() int                                        // the number of threads
//	For(n, cost int, run func(from, to int))          // a loop whose turns take about cost nanoseconds
//	Sum(n, cost int, run func(from, to int) float64) float64  // the same, added in a fixed order
//	Run(jobs int, run func(job, worker int))          // numbered jobs; worker is below Size
//
// The functions that it runs must not call it in turn. A nil team runs everything on the caller.
type Team = parallel.Team

// Binder is an [Operator] or a [Certifier], as T says, that uses threads or scratch memory. Each solve
// calls Bind once and works with the copy, so one problem can be solved several times at once.
type Binder[T comparable] interface {
	Bind(team *Team) T
}
