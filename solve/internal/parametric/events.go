package parametric

import "math"

// event is the t at which the basis stops being optimal: a nonbasic entry's activity leaves its
// subdifferential, or a basic entry reaches an end of its piece.
type event struct {
	t    float64
	side *Side
	// slot is that of a basic entry, or −1. direction is +1 for the upper end and −1 for the lower.
	entry, slot int
	direction   float64
}

// These are round values, with no record of tuning.
const (
	// roundingLevel is the feasibility tolerance, relative and at t = 0. It is ten times
	// residualTolerance, so that an accepted solve seldom looks like a violation.
	roundingLevel = 1e-11
	// massShare discounts the mass in that tolerance, since a sum of magnitudes overstates rounding.
	massShare = 1e-2
	// eventJitter reorders only events that all but coincide.
	eventJitter = 1e-9
)

// findEvent raises next to the first event of this side. Only what would be violated at t = 0 can
// be one, which few entries are.
func (d *Side) findEvent(next *event, s *Solver) {
	consider := func(excess, rate, noise float64, e event) {
		if excess > noise {
			// The excess shrinks at the given rate as t rises. If it does not, the event is now.
			e.t = s.T
			if rate > 0 {
				e.t = min(s.T, excess/rate)
			}
			if next.side == nil || e.t*s.jitter(eventJitter) > next.t*s.jitter(eventJitter) {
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
		noise := roundingLevel * (math.Abs(p.slope) + math.Abs(d.nonbasicActivity[entry]) + massShare*mass*d.sizes[entry])
		consider(direction*(activity-p.slope), direction*(p.slopeRate-d.activityRate[entry]), noise, event{side: d, entry: entry, slot: -1, direction: direction})
	}
	mass = d.mass(d.value)
	for slot, b := range d.basis {
		noise := roundingLevel * massShare * mass / d.sizes[b.entry]
		consider(d.value[slot]-b.upper, -d.rate[slot], noise, event{side: d, entry: b.entry, slot: slot, direction: 1})
		consider(b.lower-d.value[slot], d.rate[slot], noise, event{side: d, entry: b.entry, slot: slot, direction: -1})
	}
}

// mover is the entering entry of a pivot, with the piece that it moves into.
type mover struct {
	basic
	direction float64
}

// These are round values, with no record of tuning.
const (
	// leastPivot is the pivot tolerance: a relative rate below it is rounding, and blocks nothing.
	leastPivot = 1e-9
	// leastMass keeps the ratio test's relaxation positive when all basic values are zero.
	leastMass = 1e-3
	// ratioJitter varies the relaxation enough to let a smaller pivot win a degenerate tie.
	ratioJitter = 10
)

// ratioTest returns what first blocks this side's move: one of its own entries at the end of a piece,
// or an activity of the other side at the end of its subdifferential. Its side is nil if nothing does.
//
// Each bound is relaxed a little, so that among near ties the largest pivot wins, which is the most
// stable.
func (d *Side) ratioTest(s *Solver) event {
	o, t, k := d.other, s.T, len(d.basis)
	mass, block := d.mass(d.direction), event{t: math.Inf(1)}
	if m := d.entering; m.direction != 0 {
		mass += d.sizes[m.entry]
		if length := m.upper - m.lower; !math.IsInf(length, 0) {
			block = event{length, d, m.entry, k, m.direction}
		}
	}
	relaxation := roundingLevel * (d.mass(d.value) + t*d.mass(d.rate) + leastMass)
	for slot, b := range d.basis {
		rate, value := d.direction[slot], d.value[slot]+t*d.rate[slot]
		distance := b.upper - value
		if rate < 0 {
			distance = value - b.lower
		}
		step := (max(0, distance) + relaxation/d.sizes[b.entry]*s.jitter(ratioJitter)) / math.Abs(rate)
		if math.Abs(rate)*d.sizes[b.entry] > leastPivot*mass && step < block.t {
			block = event{step, d, b.entry, slot, math.Copysign(1, rate)}
		}
	}
	n := len(o.low)
	low, high, activities, perturbed := o.low, o.high[:n], o.activity[:n], o.perturbed
	for entry, rate := range d.activityStep[:n] {
		// Most entries stay inside their subdifferentials over the best step so far.
		if activity := activities[entry] + block.t*rate; !perturbed && activity >= low[entry] && activity <= high[entry] || rate == 0 {
			continue
		}
		direction := math.Copysign(1, rate)
		if math.IsInf(low[entry], 0) && math.IsInf(high[entry], 0) || math.Abs(rate) <= leastPivot*mass*o.sizes[entry] {
			continue
		}
		p := o.piece(entry, o.nonbasic[entry], direction)
		distance := direction * (p.slope - activities[entry] + t*(p.slopeRate-o.activityRate[entry]))
		if step := (max(0, distance) + relaxation*o.sizes[entry]*s.jitter(ratioJitter)) / math.Abs(rate); step < block.t {
			block = event{step, o, entry, -1, direction}
		}
	}
	return block
}
