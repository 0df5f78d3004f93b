package form

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/sparse"
)

// Losses is a form that has only ℓ₁ penalties and losses, held as one block on the rows of the data. The engines have loops
// of their own for that, in which the classes share each row.
type Losses struct {
	*maxsum.Program
	// Point returns a solution of the program as a complete point of the form.
	Point func(team *parallel.Team, s *lp.Solution) Point
}

// AsLosses returns nil if the form has anything else.
func (f *Form) AsLosses() *Losses {
	if f.Scores() == 0 || f.Weights() == 0 {
		return nil
	}
	if losses := f.asKinks(); losses != nil {
		return losses
	}
	return f.asClasses()
}

// penaltyOf splits a function into penalty·|w| + cost·w, if it is of that kind.
func penaltyOf(g piecewise.Convex) (penalty, cost float64, ok bool) {
	least, most := g.Slopes()
	return (most - least) / 2, piecewise.Cancel(most, least) / 2, g.Linear() || g.Finite() && g.Knots() == 1 && g.Knot(0) == 0
}

func (k *kink) rescale(by float64) {
	if k.margin, k.lower, k.upper, k.unit = k.margin/by, k.lower*by, k.upper*by, k.unit*by; by < 0 {
		k.lower, k.upper = k.upper, k.lower
	}
}

// asKinks states the losses as the engines like them best: hinges that open one way, with margins of one if that is
// what they are, and the intercept last.
func (f *Form) asKinks() *Losses {
	kinks, penalties := f.kinks()
	if len(kinks) == 0 {
		return nil
	}
	intercept := f.findIntercept(kinks, penalties)
	p := &maxsum.Program{Operator: &maxsum.Operator{Classes: 2, Label: slices.Repeat([]int32{1}, len(kinks)), Intercept: intercept >= 0}, Penalty: penalties}
	if p.Intercept {
		p.Penalty = append(slices.Delete(penalties, intercept, intercept+1), 0)
	}
	hinges, interceptUnit := f.normalise(kinks, p, intercept)
	p.X = f.rowsOfKinks(kinks, p.Label, intercept)
	p.Margin, p.Slope, p.Cost = make([]float64, len(kinks)), make([]float64, len(kinks)), make([]float64, len(kinks))
	for b, k := range kinks {
		p.Margin[b], p.Slope[b], p.Cost[b] = k.margin, k.lower, k.upper-k.lower
	}
	// The SVM's own proof takes no free weight but the intercept.
	if free := slices.Index(p.Penalty, 0); hinges && (free < 0 || p.Intercept && free == len(p.Penalty)-1) {
		p.Margin, p.Slope = nil, nil
	}
	if p.X == nil {
		return nil
	}
	return &Losses{p, func(team *parallel.Team, s *lp.Solution) Point {
		point, n := NewPoint(f.Funcs.Len()), f.Weights()
		if copy(point.Value[:n], s.X); intercept >= 0 {
			copy(point.Value[intercept+1:n], s.X[intercept:])
			point.Value[intercept] = s.X[n-1] / interceptUnit
		}
		for b, k := range kinks {
			point.Slope[k.argument] -= s.Y[b] / k.unit
		}
		f.Complete(team, point)
		return point
	}}
}

// findIntercept returns a free weight that is in every kink, and of those one whose entries are alike, or −1.
func (f *Form) findIntercept(kinks []kink, penalties []float64) int {
	first, entries := f.entriesOf(kinks[0])
	found := -1
	for p, j := range first {
		i, alike := 0, true
		for ; i < len(kinks) && penalties[j] == 0; i++ {
			entry := math.Abs(f.entryOf(kinks[i], int(j)))
			if alike = alike && entry == math.Abs(entries[p]); entry == 0 || !alike && found >= 0 {
				break
			}
		}
		if i == len(kinks) && alike {
			return int(j)
		}
		if i == len(kinks) {
			found = int(j)
		}
	}
	// Dividing by a feature that merely has no zeros would spoil the scale of the rows.
	if found >= 0 && slices.Index(penalties, 0) == found && !slices.Contains(penalties[found+1:], 0) {
		return found
	}
	return -1
}

// normalise scales and turns each kink and sets its label. It reports whether all are now hinges with a margin of one, and
// returns the entry that the intercept then has in every row.
func (f *Form) normalise(kinks []kink, p *maxsum.Program, intercept int) (hinges bool, interceptUnit float64) {
	hinges, interceptUnit = true, 1
	for b := range kinks {
		k, entry := &kinks[b], 1.0
		if intercept >= 0 {
			entry = f.entryOf(*k, intercept)
		}
		if k.rescale(entry); k.upper == 0 {
			k.rescale(-1)
			p.Label[b] = 0
		}
		hinges = hinges && k.lower == 0 && k.margin > 0 && (intercept < 0 || piecewise.Same(k.margin, kinks[0].margin))
	}
	if hinges && intercept >= 0 {
		interceptUnit = 1 / kinks[0].margin
	}
	for b := 0; b < len(kinks) && hinges; b++ {
		kinks[b].rescale(kinks[b].margin)
	}
	return hinges, interceptUnit
}

// rowsOfKinks returns nil if an entry overflows. A label of zero negates its row.
func (f *Form) rowsOfKinks(kinks []kink, labels []int32, intercept int) *sparse.Matrix {
	start := make([]int, 1, len(kinks)+1)
	for _, k := range kinks {
		index, _ := f.entriesOf(k)
		start = append(start, start[len(start)-1]+len(index))
	}
	index, value := make([]int32, start[len(kinks)]), make([]float64, start[len(kinks)])
	for b, k := range kinks {
		columns, entries := f.entriesOf(k)
		at, scale := start[b], float64(2*labels[b]-1)/k.unit
		for p, j := range columns {
			if index[at], value[at] = j, scale*entries[p]; intercept >= 0 && int(j) > intercept {
				index[at]--
			}
			if int(j) != intercept {
				at++
			}
		}
		if intercept >= 0 {
			index[at], value[at] = int32(f.Weights()-1), 1
		}
	}
	x, _ := sparse.New(f.Weights(), start, index, value)
	return x
}

// OfLosses returns a program of two classes as a form on the same matrix, with the way back to its variables and duals.
func OfLosses(p *maxsum.Program) (*Form, func(Point) (x, y []float64)) {
	f := &Form{A: p.X, Funcs: piecewise.NewTable(len(p.Penalty) + len(p.Label)), Offset: p.LossAtZero()}
	buffer := make(piecewise.Convex, piecewise.Room)
	for _, penalty := range p.Penalty {
		f.Funcs.Append((&piecewise.Func{Left: -penalty, Right: penalty, Lower: math.Inf(-1), Upper: math.Inf(1)}).Convex(buffer))
	}
	for i, label := range p.Label {
		loss := piecewise.Convex{p.SlopeOf(i), 0, p.SlopeOf(i) + p.Cost[i]}
		f.Funcs.Append(loss.Compose(buffer, float64(1-2*label), p.MarginOf(i)))
	}
	return f, func(point Point) (x, y []float64) {
		y = point.Slope[f.Weights():]
		for i, label := range p.Label {
			y[i] *= float64(1 - 2*label)
		}
		// The program's certifier sets the slacks.
		return point.Value, y
	}
}
