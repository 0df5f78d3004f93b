package factor

import (
	"context"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

const (
	// sharedOrder is the order from which threads form one Gram matrix together.
	sharedOrder = 320
	// waveEntries bounds the small Gram matrices held at once, so that they stay in the cache.
	waveEntries = 1 << 16
)

// Assembler sums Gram matrices. It keeps its memory from call to call; the zero value is ready.
type Assembler struct {
	workers []gramWorker
	wave    []gramJob
	arena   []float64
	large   Symmetric
}

// gramJob is a term, or some of its rows, formed by one thread.
type gramJob struct {
	term     *Term
	from, to int
	gram     Symmetric
}

// Sum sets dst to the sum of the terms, each in its places. A term without places goes in as it is.
func (a *Assembler) Sum(ctx context.Context, team *parallel.Team, dst *Symmetric, order int, x *csr.Rows, terms []Term) error {
	if len(a.workers) < team.Size() {
		a.workers = make([]gramWorker, team.Size())
	}
	dst.Reset(order)
	rows := 0
	for i := range terms {
		rows += len(terms[i].Rows)
	}
	entries := 0
	for i := range terms {
		if err := ctx.Err(); err != nil {
			return err
		}
		switch t := &terms[i]; {
		case len(t.Rows) == 0 || t.Order == 0:
		case t.Order >= sharedOrder:
			a.addLarge(ctx, team, dst, x, t)
		default:
			entries += a.enqueue(team, x, t, rows)
		}
		if i == len(terms)-1 || entries >= waveEntries*team.Size() {
			a.runWave(ctx, team, dst, x, entries)
			entries = 0
		}
	}
	return ctx.Err()
}

func (a *Assembler) addLarge(ctx context.Context, team *parallel.Team, dst *Symmetric, x *csr.Rows, t *Term) {
	if t.Places == nil {
		a.addShared(ctx, team, dst, x, t)
		return
	}
	a.large.Reset(t.Order)
	a.addShared(ctx, team, &a.large, x, t)
	a.large.mirror()
	parts := team.Size()
	team.Run(parts, func(part, worker int) { a.workers[worker].place(dst, &a.large, t.Places, part, parts) })
}

// enqueue cuts a term into jobs by its share of all rows, and returns the entries that they need.
func (a *Assembler) enqueue(team *parallel.Team, x *csr.Rows, t *Term, allRows int) int {
	n := len(t.Rows)
	threads := team.Parts(allRows * RowCost(x.Stored()/x.Len(), t.Order))
	parts := (n*threads + allRows - 1) / allRows
	for part := range parts {
		a.wave = append(a.wave, gramJob{term: t, from: n * part / parts, to: n * (part + 1) / parts})
	}
	return parts * Size(t.Order)
}

func (a *Assembler) runWave(ctx context.Context, team *parallel.Team, dst *Symmetric, x *csr.Rows, entries int) {
	if len(a.arena) < entries {
		a.arena = kernel.Zeros(a.arena, entries)
	}
	free := a.arena
	for i := range a.wave {
		size := Size(a.wave[i].term.Order)
		a.wave[i].gram.Data, free = free[:size], free[size:]
	}
	team.Run(len(a.wave), func(i, worker int) {
		job := &a.wave[i]
		job.gram.Reset(job.term.Order)
		a.workers[worker].add(ctx, &job.gram, x, job.term, job.from, job.to)
		if job.term.Places != nil {
			job.gram.mirror()
		}
	})
	parts := team.Parts(entries / 2)
	team.Run(parts, func(part, worker int) {
		for i := range a.wave {
			a.workers[worker].place(dst, &a.wave[i].gram, a.wave[i].term.Places, part, parts)
		}
	})
	a.wave = a.wave[:0]
}

// place adds g to one part of the rows of dst.
func (w *gramWorker) place(dst, g *Symmetric, places []Place, part, parts int) {
	first, last := triangleCut(dst.Order, part, parts), triangleCut(dst.Order, part+1, parts)
	if places == nil {
		dst.Add(g, first, last)
		return
	}
	// Places that follow each other on both sides are added as one vector.
	run := csr.Resize(w.runs, len(places))
	w.runs = run
	for p := len(places) - 1; p >= 0; p-- {
		run[p] = 1
		if here := places[p]; p+1 < len(places) && places[p+1] == (Place{here.Local + 1, here.Target + 1, here.Sign}) {
			run[p] += run[p+1]
		}
	}
	for p, row := range places {
		if int(row.Target) < first || int(row.Target) >= last {
			continue
		}
		src, sum := g.Row(int(row.Local)), dst.Row(int(row.Target))
		for q := p; q < len(places); q++ {
			col := places[q]
			if n := int(run[q]); n >= lanes {
				kernel.Axpy(sum[col.Target:][:n], row.Sign*col.Sign, src[col.Local:])
				q += n - 1
			} else {
				sum[col.Target] += row.Sign * col.Sign * src[col.Local]
			}
		}
	}
}

// mirror copies the upper triangle to the lower.
func (s *Symmetric) mirror() {
	for i := range s.Order {
		row := s.Data[i*s.Stride:][:i]
		for j := range row {
			row[j] = s.Data[j*s.Stride+i]
		}
	}
}

// SumInOrder sets dst to one term that has no places, rounded alike for any number of threads.
func (a *Assembler) SumInOrder(ctx context.Context, team *parallel.Team, dst *Symmetric, x *csr.Rows, term Term) error {
	if term.Order < sharedOrder {
		team = nil
	}
	return a.Sum(ctx, team, dst, term.Order, x, []Term{term})
}
