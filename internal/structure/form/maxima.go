package form

import (
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// Maxima lists the maxima of affine pieces in a form. Each has a level: a weight whose cost presses it one way, and
// whose scores are all inequalities that hold it back. No score has two levels.
type Maxima struct {
	// Levels ascend. Of maps each score to the place of its level there, or to −1.
	Levels, Of []int32
}

// Pressure returns 1 for a function that presses its argument down, at one price and to one floor at most, and −1 for
// its mirror image. For any other it returns 0.
func Pressure(g piecewise.Convex) float64 {
	least, most := g.Slopes()
	switch {
	case g.Knots() > 1:
		return 0
	case most > 0 && !math.IsInf(most, 0) && (g.Linear() || math.IsInf(least, 0)):
		return 1
	case least < 0 && !math.IsInf(least, 0) && (g.Linear() || math.IsInf(most, 0)):
		return -1
	}
	return 0
}

// Maxima returns the maxima of a form.
func (f *Form) Maxima() Maxima {
	f.found.Do(func() { f.maxima = f.findMaxima() })
	return f.maxima
}

// findMaxima settles a conflict by size. Where two weights could be a score's level, as an intercept with a cost can
// be, it is the one with fewer scores.
func (f *Form) findMaxima() Maxima {
	m, pieces := Maxima{Of: slices.Repeat([]int32{-1}, f.Scores())}, f.countPieces()
	if !slices.ContainsFunc(pieces, func(count int32) bool { return count > 0 }) {
		return m
	}
	won := make([]int32, len(pieces))
	for i := range m.Of {
		index, _ := f.A.Row(i)
		for _, j := range index {
			if pieces[j] > 0 && (m.Of[i] < 0 || pieces[j] < pieces[m.Of[i]]) {
				m.Of[i] = j
			}
		}
		if m.Of[i] >= 0 {
			won[m.Of[i]]++
		}
	}
	place := slices.Repeat([]int32{-1}, len(pieces))
	for j, count := range pieces {
		if count > 0 && won[j] == count {
			place[j], m.Levels = int32(len(m.Levels)), append(m.Levels, int32(j))
		}
	}
	for i, j := range m.Of {
		if j >= 0 {
			m.Of[i] = place[j]
		}
	}
	return m
}

// countPieces returns the number of scores of each weight that could be a level, and zero for the others.
func (f *Form) countPieces() []int32 {
	pieces := make([]int32, f.Weights())
	inequalities := false
	for i := 0; i < f.Scores() && !inequalities; i++ {
		inequalities = f.Score(i).Inequality() != 0
	}
	if !inequalities {
		return pieces
	}
	pressure := make([]float64, len(pieces))
	for j := range pressure {
		pressure[j] = Pressure(f.Funcs.At(j))
	}
	for i := range f.Scores() {
		index, value := f.A.Row(i)
		side := f.Score(i).Inequality()
		for p, j := range index {
			if pressure[j] == 0 {
				continue
			}
			if pieces[j]++; side*value[p]*pressure[j] >= 0 {
				pressure[j], pieces[j] = 0, 0
			}
		}
	}
	return pieces
}

// Settle moves each level to the least that its pieces and its floor allow, and updates the values of the pieces.
func (f *Form) Settle(m Maxima, values []float64) {
	if len(m.Levels) == 0 {
		return
	}
	n, entries := f.Weights(), make([]float64, len(m.Of))
	moves, ways := slices.Repeat([]float64{math.Inf(-1)}, len(m.Levels)), make([]float64, len(m.Levels))
	for i, at := range m.Of {
		if at >= 0 {
			entries[i] = f.A.At(i, int(m.Levels[at]))
			ways[at] = -f.Score(i).Inequality() * math.Copysign(1, entries[i])
			moves[at] = max(moves[at], ways[at]*(f.Score(i).Knot(0)-values[n+i])/entries[i])
		}
	}
	for at, j := range m.Levels {
		settled := f.Funcs.At(int(j)).Clamp(piecewise.Cancel(values[j], ways[at]*moves[at]))
		moves[at], values[j] = settled-values[j], settled
	}
	for i, at := range m.Of {
		if at >= 0 {
			values[n+i] += moves[at] * entries[i]
		}
	}
}
