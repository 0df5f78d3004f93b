package longstep

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// kink is one that a step meets. It is that of a row of the tableau, or with −1 the moving quantity's own.
type kink struct {
	// distance is how far the step has then gone, and jump how much the sum's rate of change rises.
	distance, jump float64
	// slope is the quantity's beyond the kink.
	slope float64
	row   int32
	place Place
}

// step moves an independent quantity until the sum stops falling. It reports false if it never does, which only rounding can cause.
func (t *Tableau) step(q int, direction, rate float64) bool {
	moving := t.independent[q]
	slope, above := t.sides(moving)
	if direction > 0 {
		slope = above
	}
	t.readColumn(q)
	t.kinks = t.kinks[:0]
	t.addKinks(-1, &t.Funcs[moving], t.rest(moving), slope, direction)
	for p, entry := range t.column {
		if math.Abs(entry) > leastRate {
			t.addKinks(p, &t.Funcs[t.dependent[p]], t.values[p], t.slopes[p], direction*entry)
		}
	}
	for at := len(t.kinks)/2 - 1; at >= 0; at-- {
		sink(t.kinks, at)
	}
	for heap := t.kinks; len(heap) > 0; sink(heap, 0) {
		k := heap[0]
		if rate += k.jump; rate >= -leastGain/2 {
			t.arrive(q, k, direction, slope)
			return true
		}
		if k.row < 0 {
			slope = k.slope
		} else {
			t.setSlope(int(k.row), k.slope)
		}
		heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
	}
	return false
}

// addKinks lists those ahead of a quantity, whose slope says on which piece it is.
func (t *Tableau) addKinks(row int, f *Func, value, slope, rate float64) {
	near, far := kink{row: int32(row), place: AtLower, slope: f.Between}, kink{row: int32(row), place: AtUpper, slope: f.Above}
	first, nearAt, farAt := f.Below, f.Lower, f.Upper
	if rate < 0 {
		near.place, far.place, far.slope, first, nearAt, farAt = AtUpper, AtLower, f.Below, f.Above, f.Upper, f.Lower
	}
	if slope == far.slope {
		return
	}
	if slope == first && f.Lower < f.Upper {
		near.distance, near.jump, slope = max(0, (nearAt-value)/rate), (near.slope-slope)*rate, near.slope
		t.kinks = append(t.kinks, near)
	}
	if !math.IsInf(farAt, 0) {
		// The far kink must come second, even where rounding has put both behind.
		far.distance, far.jump = max((farAt-value)/rate, math.Nextafter(near.distance, math.Inf(1))), (far.slope-slope)*rate
		t.kinks = append(t.kinks, far)
	}
}

func sink(heap []kink, at int) {
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[at].distance <= heap[child].distance {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}

func (t *Tableau) setSlope(p int, slope float64) {
	kernel.Axpy(t.gradient, slope-t.slopes[p], t.Row(p))
	t.slopes[p] = slope
}

// arrive ends a step at a kink, with the moving quantity on the piece of the given slope.
func (t *Tableau) arrive(q int, k kink, direction, slope float64) {
	moving, p := t.independent[q], int(k.row)
	if kernel.Axpy(t.values, direction*k.distance, t.column); p < 0 {
		t.Places[moving] = k.place
		return
	}
	t.setSlope(p, 0)
	t.values[p], t.Places[t.dependent[p]], t.Places[moving] = t.rest(moving)+direction*k.distance, k.place, Free
	t.exchange(p, q)
	row, along, weight := t.Row(p), t.gradient[q], t.weights[q]
	t.gradient[q], t.weights[q], t.slopes[p] = 0, 1, slope
	kernel.Axpy(t.gradient, along+slope, row)
	for other, entry := range row[:t.variables] {
		if length := entry * entry * weight; length > t.weights[other] {
			t.weights[other] = length
		}
	}
}

func (t *Tableau) readColumn(q int) {
	for p := range t.column {
		t.column[p] = t.entries[p*t.stride+q]
	}
}

// exchange swaps a dependent quantity with the independent one whose column was read last.
func (t *Tableau) exchange(p, q int) {
	row := t.Row(p)
	row[q] = -1
	kernel.Scale(row, -1/t.column[p], row)
	for other, entry := range t.column {
		if entry != 0 && other != p {
			t.Row(other)[q] = 0
			kernel.Axpy(t.Row(other), entry, row)
		}
	}
	t.dependent[p], t.independent[q] = t.independent[q], t.dependent[p]
}
