package parametric

import (
	"fmt"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

const (
	// MaxBasis is the order at which a pivot takes some milliseconds.
	MaxBasis = 2000
	// maxLines bounds the lines of the basis to 2 GB.
	maxLines = 250_000_000
)

// pivot changes the basis at an event. One side moves along the edge that keeps the activities of the
// other's basic entries fixed, until the ratio test blocks it.
func (s *Solver) pivot(e event) error {
	moving, k := e.side, s.inverse.order
	if e.slot >= 0 {
		moving = e.side.other
	}
	still := moving.other
	if entries := len(s.Variables.funcs) + len(s.Duals.funcs); k >= MaxBasis || k*entries > maxLines {
		return fmt.Errorf("%w, at order %d; use a first-order or an interior-point solver", ErrTooLarge, k)
	}
	moving.aim(&s.inverse, e)
	block := moving.ratioTest(s)
	if block.side == nil {
		if moving == s.Duals {
			return ErrInfeasible
		}
		return ErrUnbounded
	}
	if e.slot < 0 {
		s.admit(moving, block)
	} else {
		s.dismiss(still, e, block)
	}
	moving.entering, s.stale = mover{}, true
	s.Pivots++
	return nil
}

// aim sets direction and activityStep. If the event is a basic entry of the other side, that entry
// becomes nonbasic, and its activity is free to change.
func (d *Side) aim(m *inverse, e event) {
	o, k := d.other, len(d.basis)
	o.work, d.direction = kernel.Zeros(o.work, k), csr.Resize(d.direction, k+1)[:k]
	d.entering = mover{}
	if e.slot >= 0 {
		o.work[e.slot] = d.sign * e.direction
		m.apply(d, d.direction, o.work)
		o.stop(o.basis[e.slot], e.direction, o.line(e.slot))
		d.combine(d.activityStep, d.direction)
		return
	}
	line := d.load(k, e.entry)
	for slot, b := range o.basis {
		o.work[slot] = -e.direction * line[b.entry]
	}
	m.apply(d, d.direction, o.work)
	d.entering = mover{d.piece(e.entry, d.nonbasic[e.entry], e.direction), e.direction}
	d.combine(d.activityStep, append(d.direction, e.direction))
}

// stop makes an entry nonbasic at an end of its piece.
func (d *Side) stop(b basic, direction float64, line []float64) {
	end := b.upper
	if direction < 0 {
		end = b.lower
	}
	d.makeNonbasic(b.entry, end)
	d.addNonbasic(line, end)
}

// enter releases a nonbasic entry whose line is loaded, and returns its piece.
func (d *Side) enter(entry int, direction float64, line []float64) basic {
	b := d.piece(entry, d.nonbasic[entry], direction)
	d.addNonbasic(line, -d.nonbasic[entry])
	d.release(entry)
	return b
}

// admit completes a pivot that began with an entering entry of side d.
func (s *Solver) admit(d *Side, block event) {
	o, k, m := d.other, len(d.basis), d.entering
	entered := d.enter(m.entry, m.direction, d.line(k))
	// This is the inverse times the new line.
	kernel.Scale(d.direction, -m.direction, d.direction)
	switch {
	case block.side == o:
		o.basis = append(o.basis, o.enter(block.entry, block.direction, o.load(k, block.entry)))
		o.through(&s.inverse, k)
		s.inverse.grow(s.Variables.direction, s.Duals.direction, d.sign*m.direction*d.activityStep[block.entry])
		d.basis = append(d.basis, entered)
	case block.slot == k:
		// A bound flip: the entry crosses its whole piece, and the basis stays.
		d.stop(entered, m.direction, d.line(k))
	default:
		d.stop(d.basis[block.slot], block.direction, d.line(block.slot))
		copy(d.line(block.slot), d.line(k))
		d.basis[block.slot] = entered
		s.inverse.replace(d, block.slot, d.direction)
	}
}

// dismiss completes a pivot that began with a leaving entry of side d.
func (s *Solver) dismiss(d *Side, e, block event) {
	o := d.other
	switch {
	case block.side == o:
		o.stop(o.basis[block.slot], block.direction, o.line(block.slot))
		if d == s.Variables {
			s.inverse.shrink(e.slot, block.slot)
		} else {
			s.inverse.shrink(block.slot, e.slot)
		}
		d.remove(e.slot)
		o.remove(block.slot)
	case block.entry == e.entry:
		d.basis[e.slot] = d.enter(e.entry, block.direction, d.line(e.slot))
	default:
		d.basis[e.slot] = d.enter(block.entry, block.direction, d.load(e.slot, block.entry))
		d.through(&s.inverse, e.slot)
		s.inverse.replace(d, e.slot, d.direction)
	}
}

// through sets the direction to the inverse times the line in a slot.
func (d *Side) through(m *inverse, slot int) {
	line := d.line(slot)
	d.work, d.direction = csr.Resize(d.work, m.order), csr.Resize(d.direction, m.order)
	for other := range d.work {
		d.work[other] = line[d.other.basis[other].entry]
	}
	m.apply(d, d.direction, d.work)
}

// remove fills a slot with the last one, as the inverse does.
func (d *Side) remove(slot int) {
	last := len(d.basis) - 1
	copy(d.line(slot), d.line(last))
	d.basis[slot], d.basis = d.basis[last], d.basis[:last]
}
