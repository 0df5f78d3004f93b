package parametric

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// Side is the variables or the duals. An entry's activity is its line times the other side's values:
// Aᵀy for the variables, and −A·x for the duals. At an optimum it is a subgradient of the entry's function.
type Side struct {
	// fetch writes an entry's line into dst, which has room for the whole other side.
	fetch func(dst []float64, entry int)
	// sizes holds the scale of each entry's line, to which the tolerances are relative.
	sizes        []float64
	funcs        []piecewise.Func
	perturbation []float64
	perturbed    bool

	other *Side
	// sign is the factor of this side's lines in the other's activities.
	sign float64
	// nonbasic holds the value of each nonbasic entry, and low and high its subdifferential at t = 0.
	// They are infinite for a basic entry. moved lists those that have left their start.
	nonbasic, low, high []float64
	moved               []int32
	offCentre           int
	// activity + t·activityRate are the activities at t. nonbasicActivity is the part that is due to
	// the other side's nonbasic entries.
	activity, activityRate, nonbasicActivity []float64
	anyNonbasic                              bool

	// basis lists the basic entries, with their lines in one table and their values value + t·rate.
	basis       []basic
	lines       []float64
	slots       []int32
	value, rate []float64
	// direction is how the basic entries move in a pivot, and activityStep how that changes the
	// other side's activities.
	direction, activityStep, work []float64
	entering                      mover
}

// basic is an entry inside one piece of its function, whose slope is slope + t·slopeRate.
type basic struct {
	entry                          int
	lower, upper, slope, slopeRate float64
}

// NewSide returns a side with an entry for each size. Each must be Set before the first Start.
func NewSide(sizes []float64, fetch func(dst []float64, entry int)) *Side {
	n := len(sizes)
	return &Side{fetch: fetch, sizes: sizes, funcs: make([]piecewise.Func, n), perturbation: make([]float64, n), nonbasic: make([]float64, n), low: make([]float64, n), high: make([]float64, n)}
}

func (d *Side) allocate() {
	n := kernel.Pad(len(d.funcs))
	d.activity, d.activityRate, d.nonbasicActivity, d.other.activityStep = kernel.Aligned(n), kernel.Aligned(n), kernel.Aligned(n), kernel.Aligned(n)
}

// Set gives an entry its function, for this and later paths. Its perturbation must be positive unless
// the point of its interval nearest to zero is a minimum.
func (d *Side) Set(entry int, f piecewise.Func, perturbation float64) {
	if d.funcs[entry].Clamp(0) != 0 {
		d.offCentre--
	}
	if f.Clamp(0) != 0 {
		d.offCentre++
	}
	d.funcs[entry], d.perturbation[entry], d.perturbed = f, perturbation, d.perturbed || perturbation > 0
	d.makeNonbasic(entry, f.Clamp(0))
}

func (d *Side) restart() {
	for _, entry := range d.moved {
		d.makeNonbasic(int(entry), d.funcs[entry].Clamp(0))
	}
	if d.anyNonbasic {
		clear(d.nonbasicActivity)
	}
	d.moved, d.basis, d.anyNonbasic = d.moved[:0], d.basis[:0], false
}

func (d *Side) loadNonbasic() {
	for entry := 0; entry < len(d.nonbasic) && d.offCentre > 0; entry++ {
		if d.nonbasic[entry] != 0 {
			d.addNonbasic(d.load(0, entry), d.nonbasic[entry])
		}
	}
}

func (d *Side) addNonbasic(line []float64, value float64) {
	if value != 0 {
		d.other.anyNonbasic = true
		kernel.Axpy(d.other.nonbasicActivity, d.sign*value, line)
	}
}

// piece returns the piece that lies from a breakpoint in the given direction. It is empty at the
// end of the interval, where the slope is infinite.
func (d *Side) piece(entry int, from, direction float64) basic {
	f, perturbation := &d.funcs[entry], d.perturbation[entry]
	start := f.Clamp(0)
	switch {
	case direction > 0 && from >= f.Upper || direction < 0 && from <= f.Lower:
		return basic{entry: entry, slope: math.Inf(int(direction))}
	case from > start || from == start && direction > 0:
		return basic{entry, start, f.Upper, f.Right, perturbation}
	default:
		return basic{entry, f.Lower, start, f.Left, -perturbation}
	}
}

// makeNonbasic fixes an entry at a breakpoint.
func (d *Side) makeNonbasic(entry int, at float64) {
	d.nonbasic[entry], d.low[entry], d.high[entry] = at, d.piece(entry, at, -1).slope, d.piece(entry, at, 1).slope
}

// release lifts the bounds on an entering entry's activity, so that pricing skips it.
func (d *Side) release(entry int) {
	d.nonbasic[entry], d.low[entry], d.high[entry], d.moved = 0, math.Inf(-1), math.Inf(1), append(d.moved, int32(entry))
}

func (d *Side) line(slot int) []float64 {
	return d.lines[slot*len(d.activityStep):][:len(d.activityStep)]
}

// load fetches an entry's line into a slot of the table.
func (d *Side) load(slot, entry int) []float64 {
	if need := (slot + 1) * len(d.activityStep); need > len(d.lines) {
		d.lines = append(kernel.Aligned(2 * need)[:0], d.lines...)[:2*need]
	}
	for len(d.slots) <= slot {
		d.slots = append(d.slots, int32(len(d.slots)))
	}
	d.fetch(d.line(slot)[:len(d.other.funcs)], entry)
	// The table may have held lines of another length.
	clear(d.line(slot)[len(d.other.funcs):])
	return d.line(slot)
}

// combine sets dst to the other side's activities from the given multiples of the first lines.
func (d *Side) combine(dst, multiples []float64) {
	d.work = csr.Resize(d.work, len(multiples))
	kernel.Scale(d.work, d.sign, multiples)
	kernel.Combine(dst, d.slots[:len(multiples)], d.work, d.lines)
}

// solve finds the basic values that give each basic entry of the other side its slope, and the
// other side's activities.
func (d *Side) solve(m *inverse) {
	o, k := d.other, len(d.basis)
	d.value, d.rate, d.direction = csr.Resize(d.value, k), kernel.Zeros(d.rate, k), csr.Resize(d.direction, k)
	for slot, b := range o.basis {
		d.direction[slot] = d.sign * (b.slope - o.nonbasicActivity[b.entry])
	}
	m.apply(d, d.value, d.direction)
	d.combine(o.activity, d.value)
	if o.anyNonbasic {
		kernel.Axpy(o.activity, 1, o.nonbasicActivity)
	}
	if o.perturbed {
		for slot, b := range o.basis {
			d.direction[slot] = d.sign * b.slopeRate
		}
		m.apply(d, d.rate, d.direction)
		d.combine(o.activityRate, d.rate)
	}
}

// mass returns Σ|multiple|·size over the basis, to which the rounding in combine is relative.
func (d *Side) mass(multiples []float64) (sum float64) {
	for slot, b := range d.basis {
		sum += math.Abs(multiples[slot]) * d.sizes[b.entry]
	}
	return sum
}

// residualTolerance is the relative residual above which the basis is reinverted. It is a round
// value, some thousands of times the machine epsilon.
const residualTolerance = 1e-12

// accurate reports whether the other side's basic entries have the activities that were solved for.
func (d *Side) accurate() bool {
	o, mass := d.other, d.mass(d.value)
	return !slices.ContainsFunc(o.basis, func(b basic) bool {
		return !(math.Abs(o.activity[b.entry]-b.slope) <= residualTolerance*(mass*o.sizes[b.entry]+math.Abs(b.slope)+math.Abs(o.nonbasicActivity[b.entry])))
	})
}

// zeroTolerance is the relative size below which a basic value is reported as zero. It is a round
// value, some tens of times the machine epsilon.
const zeroTolerance = 1e-14

// Each calls visit with every entry that may not be zero at t, and its value.
func (d *Side) Each(t float64, visit func(entry int, value float64)) {
	for entry := 0; entry < len(d.nonbasic) && d.other.anyNonbasic; entry++ {
		if d.nonbasic[entry] != 0 {
			visit(entry, d.nonbasic[entry])
		}
	}
	noise := zeroTolerance * (d.mass(d.value) + t*d.mass(d.rate))
	for slot, b := range d.basis {
		// What is left of a value that has just reached a breakpoint is rounding.
		value := d.value[slot] + t*d.rate[slot]
		if math.Abs(value)*d.sizes[b.entry] <= noise {
			value = 0
		}
		visit(b.entry, max(b.lower, min(b.upper, value)))
	}
}

// EachOfRay calls visit with the entries of the ray in which the path has ended.
func (d *Side) EachOfRay(visit func(entry int, value float64)) {
	for slot, b := range d.basis {
		visit(b.entry, d.direction[slot])
	}
	if d.entering.direction != 0 {
		visit(d.entering.entry, d.entering.direction)
	}
}

// Line returns the line of an entry that is basic or entering, and otherwise nil.
func (d *Side) Line(entry int) []float64 {
	slot := slices.IndexFunc(d.basis, func(b basic) bool { return b.entry == entry })
	if slot < 0 && d.entering.direction != 0 && d.entering.entry == entry {
		slot = len(d.basis)
	}
	if slot < 0 {
		return nil
	}
	return d.line(slot)[:len(d.other.funcs)]
}
