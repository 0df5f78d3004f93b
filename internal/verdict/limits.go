package verdict

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/sparselp/sparselp/lp"
)

// Check reports limits that make no sense. Zero stands for the default of each.
func Check(tolerance float64, timeLimit time.Duration, iterations, threads int) error {
	switch {
	case !(tolerance >= 0 && tolerance < 1):
		return fmt.Errorf("the tolerance is %v; it must be above 0 and below 1", tolerance)
	case timeLimit < 0 || iterations < 0 || threads < 0:
		return fmt.Errorf("the time limit (%v), iteration limit (%d) and threads (%d) must not be negative", timeLimit, iterations, threads)
	}
	return nil
}

// After returns a context that ends after the limit, unless that is zero.
func After(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit > 0 {
		return context.WithTimeout(ctx, limit)
	}
	return ctx, func() {}
}

// ReportInterval spaces the reports of progress. A person reads no faster.
const ReportInterval = 200 * time.Millisecond

// Reporter passes on progress: all of it if verbose, and otherwise a few times a second.
type Reporter struct {
	progress func(lp.Summary)
	verbose  bool
	next     time.Time
}

// NewReporter returns a reporter to a function that may be nil.
func NewReporter(progress func(lp.Summary), verbose bool) Reporter {
	return Reporter{progress, verbose, time.Now().Add(ReportInterval)}
}

// Report passes on the current summary, if a report is due.
func (r *Reporter) Report(current func() lp.Summary) {
	if r.progress == nil {
		return
	}
	if now := time.Now(); r.verbose || now.After(r.next) {
		r.next = now.Add(ReportInterval)
		r.progress(current())
	}
}

// graceTime is how long the proof of a stopped solve's last point may take.
const graceTime = 400 * time.Millisecond

// WithGrace returns a context whose Err lags that of ctx, from when it is first seen. It has no Done.
func WithGrace(ctx context.Context) context.Context {
	return graced{context.WithoutCancel(ctx), ctx.Err, sync.OnceValue(time.Now)}
}

type graced struct {
	context.Context
	ending func() error
	seen   func() time.Time
}

func (g graced) Err() error {
	if err := g.ending(); err != nil && time.Since(g.seen()) > graceTime {
		return err
	}
	return nil
}
