package formulate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/dd"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/structure/form"
	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// writer states a model in the form that every program is compiled to, a weight and a score at a time.
type writer struct {
	// lostCosts has what rounding has taken from each weight's cost so far.
	lostCosts []float64
	*statement
	lambda float64
	// variables has the costs and the bounds of the weights, and of the levels that follow them, and the sides of the rows.
	variables *lp.Problem
	rows      operator.Builder
	scores    piecewise.Table
	maxima    form.Maxima
	hinge     *form.Hinge
	offset    float64
	// negative says that some term can be below zero.
	negative bool
}

var inf = math.Inf(1)

func (s *statement) writeOut(penalty []float64, lambda float64) (_ *lp.Problem, err error) {
	n := s.weights()
	w := &writer{statement: s, lambda: lambda}
	w.variables = &lp.Problem{Cost: make([]float64, n), L1: penalty, Lower: slices.Repeat([]float64{-inf}, n), Upper: slices.Repeat([]float64{inf}, n)}
	// Fresh pages cost more than filling them, so the rows should not have to grow.
	entries := s.constrained + 4*n
	for _, loss := range s.losses {
		entries += loss.Width() * (operator.Entries(loss.X) + 2*loss.Len())
	}
	w.rows.Reserve(entries)
	for _, write := range s.others {
		if err := write(w); err != nil {
			return nil, err
		}
	}
	if err := w.losses(); err != nil {
		return nil, err
	}
	f := &form.Form{Funcs: piecewise.NewTable(len(w.variables.Cost) + w.scores.Len()), Offset: w.offset}
	if f.A, err = w.rows.Matrix(len(w.variables.Cost)); err != nil {
		return nil, err
	}
	for j := range w.variables.Cost {
		g := piecewise.Column(w.variables, j)
		f.Funcs.Append(g.Convex(nil))
		f.Offset += g.Value(g.Clamp(0))
	}
	for i := range w.scores.Len() {
		f.Funcs.Append(w.scores.At(i))
	}
	return (&form.Statement{Form: f, Maxima: w.maxima, Hinge: w.hinge, NonNegative: !w.negative}).Problem(w.variables)
}

// addScore adds a row of data to the score that is being written, with the intercept if the model has one.
func (w *writer) addScore(row operator.Row, i int, sign float64) {
	if w.rows.AddAll(0, sign)(row(i)); w.intercept {
		w.rows.Add(w.features, sign)
	}
}

// eachScore writes the scores of the rows of x, or the weights themselves if x is nil. End completes each.
func (w *writer) eachScore(x mat.Matrix, end func(i int, add func(sign float64))) {
	if x == nil {
		for j := range w.features {
			end(j, func(sign float64) { w.rows.Add(j, sign) })
		}
		return
	}
	rows, _ := x.Dims()
	for row, i := operator.RowReader(x), 0; i < rows; i++ {
		end(i, func(sign float64) { w.addScore(row, i, sign) })
	}
}

func (w *writer) endScore(g piecewise.Convex, level int32, lower, upper float64) {
	w.rows.EndRow()
	w.variables.RowLower, w.variables.RowUpper = append(w.variables.RowLower, lower), append(w.variables.RowUpper, upper)
	w.scores.Append(g)
	w.maxima.Of = append(w.maxima.Of, level)
}

// between ends a score as a constraint.
func (w *writer) between(lower, upper float64) {
	w.endScore((&piecewise.Func{Lower: lower, Upper: upper}).Convex(nil), -1, lower, upper)
}

// kink ends a score s as the loss max(left·(s − knot), right·(s − knot)).
func (w *writer) kink(left, knot, right float64) {
	w.offset += max(-left*knot, -right*knot)
	w.endScore(piecewise.Convex{left, knot, right}, -1, knot, knot)
}

// addCost keeps a long sum to its last bit. The hinge's costs must cancel across the classes, or no duals could meet them.
func (w *writer) addCost(j int, cost float64) {
	if w.lostCosts == nil {
		w.lostCosts = make([]float64, len(w.variables.Cost))
	}
	sum := dd.Sum(w.variables.Cost[j], cost)
	sum = dd.Sum(sum.Hi, sum.Lo+w.lostCosts[j])
	w.variables.Cost[j], w.lostCosts[j] = sum.Hi, sum.Lo
}

// variable adds one with a linear cost and no bounds.
func (w *writer) variable(cost float64) int {
	p := w.variables
	p.Cost, p.L1, p.Lower, p.Upper = append(p.Cost, cost), append(p.L1, 0), append(p.Lower, -inf), append(p.Upper, inf)
	return len(p.Cost) - 1
}

// level adds the variable of a maximum, whose pieces must follow.
func (w *writer) level(cost float64) {
	w.maxima.Levels = append(w.maxima.Levels, int32(w.variable(cost)))
}

// piece ends a score as a piece of the last maximum, with a constant added.
func (w *writer) piece(constant float64) {
	last := len(w.maxima.Levels) - 1
	w.rows.Add(int(w.maxima.Levels[last]), -1)
	w.endScore(piecewise.Convex{0, 0 - constant, inf}, int32(last), -inf, 0-constant)
}

func (w *writer) losses() error {
	for _, loss := range w.statement.losses {
		p, err := loss.Program()
		if err != nil {
			return err
		}
		if p.Classes > 2 && len(w.statement.losses) == 1 {
			w.hinge = &form.Hinge{Program: p, FirstScore: w.scores.Len()}
		}
		for i, label := range p.Label {
			if p.Classes > 2 {
				w.classes(p.X.Row, i, int(label), p.Cost[i])
				continue
			}
			w.rows.AddAll(0, float64(2*label-1))(p.X.Row(i))
			w.kink(-p.SlopeOf(i)-p.Cost[i], p.MarginOf(i), -p.SlopeOf(i))
		}
	}
	return nil
}

// classes writes the multiclass hinge of a sample, with the score of its label as a linear cost.
func (w *writer) classes(row operator.Row, i, label int, cost float64) {
	w.level(cost)
	index, value := row(i)
	for class := range w.width {
		for p, j := range index {
			w.rows.Add(int(j)*w.width+class, value[p])
		}
		if class == label {
			w.piece(0)
		} else {
			w.piece(1)
		}
	}
	for p, j := range index {
		w.addCost(int(j)*w.width+label, -cost*value[p])
	}
}

func (t Linear) write(w *writer) error {
	floats.Add(w.variables.Cost[:len(t.Cost)], t.Cost)
	w.negative = true
	return nil
}

func (t Bounds) write(w *writer) error {
	for j, p := 0, w.variables; j < w.features; j++ {
		lower, upper := (&lp.Problem{Lower: t.Lower, Upper: t.Upper}).Bounds(j)
		p.Lower[j], p.Upper[j] = max(p.Lower[j], lower), min(p.Upper[j], upper)
	}
	return nil
}

func (t Constraints) write(w *writer) error {
	rows, _ := t.A.Dims()
	for row, i := operator.RowReader(t.A), 0; i < rows; i++ {
		w.rows.AddAll(0, 1)(row(i))
		w.between((&lp.Problem{RowLower: t.Lower, RowUpper: t.Upper}).RowBounds(i))
	}
	return nil
}

func (t NormBound) write(w *writer) error {
	first := len(w.variables.Cost)
	w.eachScore(t.X, func(i int, add func(sign float64)) {
		y := entryOr(t.Y, i, 0)
		if add(1); t.Norm == MaxNorm {
			w.between(y-t.Limit, y+t.Limit)
			return
		}
		w.level(0)
		w.piece(-y)
		add(-1)
		w.piece(y)
	})
	if t.Norm == SumNorm {
		for j := first; j < len(w.variables.Cost); j++ {
			w.rows.Add(j, 1)
		}
		w.between(-inf, t.Limit)
	}
	return nil
}

func entryOr(values []float64, i int, absent float64) float64 {
	if values == nil {
		return absent
	}
	return values[i]
}
