package parametric

import "math"

// event is the t at which the basis stops being optimal: a resting entry's pull leaves its limits,
// or a basic entry reaches an end of its piece.
type event struct {
	t    float64
	side *Side
	// slot is that of a basic entry, or −1. Direction is +1 for the high end and −1 for the low.
	entry, slot int
	direction   float64
}

// slip is the relative violation at t = 0 that counts as rounding.
const roundingLevel = 1e-11

// findEvent raises next to the first event of this side. Only what would be violated at t = 0 can
// be one, which few entries are.
func (d *Side) findEvent(next *event, s *Solver) {
	consider := func(excess, rate, noise float64, e event) {
		if excess > noise {
			// The excess shrinks at the given rate as t rises. If it does not, it is there already.
			if e.t = s.T; rate > 0 {
				e.t = min(s.T, excess/rate)
			}
			if next.side == nil || e.t*s.jitter(1e-9) > next.t*s.jitter(1e-9) {
				*next = e
			}
		}
	}
	mass := d.other.mass(d.other.value)
	low, high := d.low, d.high[:len(d.low)]
	for entry, activity := range d.activity[:len(low)] {
		if activity >= low[entry] && activity <= high[entry] {
			continue
		}
		direction := math.Copysign(1, activity-high[entry])
		p := d.piece(entry, d.nonbasic[entry], direction)
		noise := roundingLevel * (math.Abs(p.slope) + math.Abs(d.nonbasicActivity[entry]) + 1e-2*mass*d.sizes[entry])
		consider(direction*(activity-p.slope), direction*(p.slopeRate-d.activityRate[entry]), noise, event{side: d, entry: entry, slot: -1, direction: direction})
	}
	mass = d.mass(d.value)
	for slot, b := range d.basis {
		noise := roundingLevel * 1e-2 * mass / d.sizes[b.entry]
		consider(d.value[slot]-b.upper, -d.rate[slot], noise, event{side: d, entry: b.entry, slot: slot, direction: 1})
		consider(b.lower-d.value[slot], d.rate[slot], noise, event{side: d, entry: b.entry, slot: slot, direction: -1})
	}
}

// mover is a resting entry that has begun to move into a piece.
type mover struct {
	basic
	direction float64
}

// leastPivot is the relative rate below which a change is rounding, and blocks nothing.
const leastPivot = 1e-9

// ratioTest returns what first stops this side's move: one of its own entries at the end of a
// piece, or a pull on the other side at its limit. Its side is nil if nothing does.
//
// A little is added to each distance, so that among near ties the fastest change wins, which makes
// the most stable pivot.
func (d *Side) ratioTest(s *Solver) event {
	o, t, k := d.other, s.T, len(d.basis)
	mass, block := d.mass(d.direction), event{t: math.Inf(1)}
	if m := d.entering; m.direction != 0 {
		mass += d.sizes[m.entry]
		if length := m.upper - m.lower; !math.IsInf(length, 0) {
			block = event{length, d, m.entry, k, m.direction}
		}
	}
	nudge := roundingLevel * (d.mass(d.value) + t*d.mass(d.rate) + 1e-3)
	for slot, b := range d.basis {
		rate, value := d.direction[slot], d.value[slot]+t*d.rate[slot]
		distance := b.upper - value
		if rate < 0 {
			distance = value - b.lower
		}
		step := (max(0, distance) + nudge/d.sizes[b.entry]*s.jitter(10)) / math.Abs(rate)
		if math.Abs(rate)*d.sizes[b.entry] > leastPivot*mass && step < block.t {
			block = event{step, d, b.entry, slot, math.Copysign(1, rate)}
		}
	}
	n := len(o.low)
	low, high, activities, moving := o.low, o.high[:n], o.activity[:n], o.perturbed
	for entry, rate := range d.activityStep[:n] {
		// Most entries stay inside their limits over the best step so far.
		if activity := activities[entry] + block.t*rate; !moving && activity >= low[entry] && activity <= high[entry] || rate == 0 {
			continue
		}
		direction := math.Copysign(1, rate)
		if math.IsInf(low[entry], 0) && math.IsInf(high[entry], 0) || math.Abs(rate) <= leastPivot*mass*o.sizes[entry] {
			continue
		}
		p := o.piece(entry, o.nonbasic[entry], direction)
		distance := direction * (p.slope - activities[entry] + t*(p.slopeRate-o.activityRate[entry]))
		if step := (max(0, distance) + nudge*o.sizes[entry]*s.jitter(10)) / math.Abs(rate); step < block.t {
			block = event{step, o, entry, -1, direction}
		}
	}
	return block
}
