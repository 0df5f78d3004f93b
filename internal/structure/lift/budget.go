package lift

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// magnitude is a weight u that two rows hold above multiples of another weight w, and that further rows use, as in
// ‖w‖₁ ≤ B. The values of the two rows take the places of u and w. They are the positive and the negative part of w, so
// the rows become bounds, which can leave a working set, and the budget's dual acts as a penalty's λ.
type magnitude struct {
	// weights are u and w, and scores the two rows.
	weights, scores [2]int
	// inverse gives the weights from the values of the rows.
	inverse [2][2]float64
}

// splitBudgets restates all such magnitudes.
func splitBudgets(l *Lifted) *Lifted {
	found := findMagnitudes(l.Form)
	if len(found) == 0 {
		return l
	}
	n := l.Weights()
	// of has, for each weight and each score, the place of its magnitude plus one.
	of := make([]int32, l.Funcs.Len())
	split := &form.Form{Funcs: l.Funcs.With(append([]piecewise.Span(nil), l.Funcs.Spans...)), Offset: l.Offset}
	for at, m := range found {
		for side, j := range m.weights {
			of[j], of[m.scores[side]] = int32(at+1), int32(at+1)
			split.Funcs.Spans[j], split.Funcs.Spans[m.scores[side]] = l.Funcs.Spans[m.scores[side]], l.Funcs.Spans[j]
		}
	}
	var rows operator.Unsorted
	for i := range l.Scores() {
		index, value := l.A.Row(i)
		if at := of[n+i]; at > 0 {
			m := found[at-1]
			index, value = []int32{int32(m.weights[0])}, []float64{1}
			if m.scores[1] == n+i {
				index[0] = int32(m.weights[1])
			}
		}
		addSplit(&rows, found, of, index, value)
	}
	var err error
	if split.A, err = rows.Matrix(n); err != nil {
		return l
	}
	l = l.then(split, func(_ *parallel.Team, p form.Point) form.Point {
		for _, m := range found {
			swaps := exchanges{{int32(m.weights[0]), int32(m.scores[0])}, {int32(m.weights[1]), int32(m.scores[1])}}
			swaps.undoValues(nil, p.Value)
			swaps.undoSlopes(nil, p.Slope)
		}
		return p
	})
	p := newProgram(split)
	dropScores(p)
	return p.finish(l)
}

func addSplit(rows *operator.Unsorted, found []magnitude, of, index []int32, value []float64) {
	for e, j := range index {
		if of[j] == 0 {
			rows.Add(int(j), value[e])
			continue
		}
		m := &found[of[j]-1]
		parts := m.inverse[0]
		if m.weights[1] == int(j) {
			parts = m.inverse[1]
		}
		rows.Add(m.weights[0], value[e]*parts[0])
		rows.Add(m.weights[1], value[e]*parts[1])
	}
	rows.EndRow()
}

// findMagnitudes looks for two inequalities on the same two linear weights, neither of which is in a third such row.
func findMagnitudes(f *form.Form) (found []magnitude) {
	var short []int
	for i := range f.Scores() {
		if index, _ := f.A.Row(i); len(index) == 2 && f.Score(i).Inequality() != 0 {
			short = append(short, i)
		}
	}
	if len(short) < 2 {
		return nil
	}
	uses, last := make([]int32, f.Weights()), make([]int, f.Weights())
	for _, i := range short {
		index, _ := f.A.Row(i)
		uses[index[0]]++
		uses[index[1]]++
		last[index[0]] = i
	}
	for _, i := range short {
		index, a := f.A.Row(i)
		other, b := f.A.Row(last[index[0]])
		if last[index[0]] == i || other[1] != index[1] || uses[index[0]] != 2 || uses[index[1]] != 2 {
			continue
		}
		u, w, det := int(index[0]), int(index[1]), a[0]*b[1]-a[1]*b[0]
		if f.Funcs.At(u).Linear() && f.Funcs.At(w).Linear() && math.Abs(det) > math.Abs(a[0]*b[1])/2 {
			found = append(found, magnitude{
				weights: [2]int{u, w}, scores: [2]int{f.Weights() + i, f.Weights() + last[u]},
				inverse: [2][2]float64{{b[1] / det, -a[1] / det}, {-b[0] / det, a[0] / det}},
			})
		}
	}
	return found
}
