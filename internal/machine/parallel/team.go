// Package parallel spreads short loops over cores. Work is cut into numbered jobs whose results
// must not depend on which thread runs them, so a run repeats exactly.
package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// patience is how long an idle worker polls before it sleeps. Waking a thread takes tens of
// microseconds, which is as long as many of the jobs.
const patience = time.Millisecond

// A thread that waits offers its core to others after so many spins, or it would keep the core from
// the very thread that it waits for. A worker does so every ten microseconds or so. The caller holds on
// for longer, since it may get the core back only after another program's whole time slice.
const workerSpins, callerSpins = 1 << 15, 1 << 17

// Team is a set of threads that serves one goroutine, which takes part in the work. A nil Team
// runs everything on the caller.
type Team struct {
	size    int
	started bool
	current atomic.Pointer[batch]
	closed  atomic.Bool
	wake    chan struct{}
	asleep  atomic.Int32
}

type batch struct {
	run        func(job, worker int)
	jobs       int64
	next, done atomic.Int64
}

// NewTeam returns a team of Threads(size) threads. Close it when done.
func NewTeam(size int) *Team {
	size = Threads(size)
	return &Team{size: size, wake: make(chan struct{}, size)}
}

// Size returns the number of threads.
func (t *Team) Size() int {
	if t == nil {
		return 1
	}
	return t.size
}

// Close ends the workers.
func (t *Team) Close() {
	if t != nil && !t.closed.Swap(true) {
		close(t.wake)
	}
}

// Run calls run for each job below jobs and waits for all. Calls with the same worker number,
// which is below Size, never overlap, so it may select scratch memory. Jobs must not call Run.
func (t *Team) Run(jobs int, run func(job, worker int)) {
	if jobs <= 1 || t.Size() == 1 {
		for job := range jobs {
			run(job, 0)
		}
		return
	}
	b := &batch{run: run, jobs: int64(jobs)}
	t.current.Store(b)
	t.rouse()
	b.work(0)
	for spins := 1; b.done.Load() < b.jobs; spins++ {
		if spins%(1<<14) == 0 {
			runtime.Gosched()
		}
		if spins%callerSpins == 0 {
			yieldCore()
		}
	}
}

func (t *Team) rouse() {
	if !t.started {
		t.started = true
		// Polling workers beyond the cores would only take turns with the busy ones.
		for worker := 1; worker < min(t.size, Cores()); worker++ {
			go t.serve(worker)
		}
	}
	for range t.asleep.Swap(0) {
		t.wake <- struct{}{}
	}
}

func (b *batch) work(worker int) {
	for job := b.next.Add(1) - 1; job < b.jobs; job = b.next.Add(1) - 1 {
		b.run(int(job), worker)
		b.done.Add(1)
	}
}

func (t *Team) serve(worker int) {
	var last *batch
	for !t.closed.Load() {
		if b := t.poll(last); b != nil {
			b.work(worker)
			last = b
			continue
		}
		// A batch posted just now is missed, and the caller then does it alone.
		t.asleep.Add(1)
		<-t.wake
	}
}

// poll waits for a batch other than last, and returns nil when its patience ends.
func (t *Team) poll(last *batch) *batch {
	var since time.Time
	for spins := 1; ; spins++ {
		if b := t.current.Load(); b != last {
			return b
		}
		if spins%workerSpins != 0 {
			continue
		}
		if since.IsZero() {
			since = time.Now()
		}
		if t.closed.Load() || time.Since(since) > patience {
			return nil
		}
		yieldCore()
		runtime.Gosched()
	}
}
