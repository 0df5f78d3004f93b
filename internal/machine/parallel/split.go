package parallel

import "sort"

// grain is the least number of simple operations worth handing to another thread.
const grain = 16384

// Parts returns how many threads a loop of about work simple operations can keep busy.
func (t *Team) Parts(work int) int { return max(1, min(t.Size(), work/grain)) }

// cachedLength is where a few vectors outgrow one core's cache.
const cachedLength = 1 << 17

// Streaming returns the team for light passes over vectors of some length, or none if they fit one
// core's cache, since moving them between cores then costs more than it gains.
func (t *Team) Streaming(length int) *Team {
	if length < cachedLength {
		return nil
	}
	return t
}

// Clear sets a vector to zero.
func (t *Team) Clear(v []float64) { t.For(len(v), 1, func(from, to int) { clear(v[from:to]) }) }

// Split cuts [0, n) into parts even ranges and runs them in parallel.
func (t *Team) Split(n, parts int, run func(part, from, to int)) {
	if parts == 1 {
		run(0, 0, n)
		return
	}
	t.Run(parts, func(part, _ int) { run(part, share(n, part, parts), share(n, part+1, parts)) })
}

// share is total·part/parts, whose product may not fit 32 bits.
func share(total, part, parts int) int { return int(int64(total) * int64(part) / int64(parts)) }

// For runs a loop over [0, n) whose turns cost about cost simple operations each.
func (t *Team) For(n, cost int, run func(from, to int)) {
	parts := t.Parts(n * cost)
	if parts == 1 {
		run(0, n)
		return
	}
	t.Split(n, parts, func(_, from, to int) { run(from, to) })
}

// Sum is For with results, which it adds in a fixed order.
func (t *Team) Sum(n, cost int, run func(from, to int) float64) float64 {
	parts := t.Parts(n * cost)
	if parts == 1 {
		return run(0, n)
	}
	sums := make([]float64, parts)
	t.Split(n, parts, func(part, from, to int) { sums[part] = run(from, to) })
	total := 0.0
	for _, sum := range sums {
		total += sum
	}
	return total
}

// SplitBy is Split for items of uneven cost, where before(i) is the total cost of those before i.
func (t *Team) SplitBy(n, parts int, before func(i int) int, run func(part, from, to int)) {
	if parts == 1 {
		run(0, 0, n)
		return
	}
	total := before(n)
	cut := func(part int) int {
		if part == parts {
			return n
		}
		return sort.Search(n, func(i int) bool { return before(i) >= share(total, part, parts) })
	}
	t.Run(parts, func(part, _ int) { run(part, cut(part), cut(part+1)) })
}
