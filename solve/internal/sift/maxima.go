package sift

import (
	"math"

	"github.com/sparselp/sparselp/internal/structure/form"
)

// maxima lets a maximum leave the working set once one piece leads by far. That piece then bears the level's whole
// price as its slope, and the level follows it.
type maxima struct {
	form.Maxima
	// isLevel marks the levels that can leave so, which are those with no floor.
	isLevel []bool
	// entry is each piece's entry for its level, and leads marks the pieces that lead.
	entry []float64
	leads []bool
	// leading counts the levels that are outside.
	leading int
	// pieces lists those of the maxima that can leave, and slopes is scratch.
	pieces []int32
	slopes []float64
}

func (s *sifter) findMaxima() {
	s.Maxima, s.isLevel = s.Form.Maxima(), make([]bool, s.Weights())
	s.leads, s.slopes = make([]bool, s.Scores()), make([]float64, s.Scores())
	for i, at := range s.Of {
		if at < 0 || !s.Funcs.At(int(s.Levels[at])).Linear() {
			continue
		}
		s.isLevel[s.Levels[at]] = true
		s.pieces, s.entry = append(s.pieces, int32(i)), append(s.entry, s.A.At(i, int(s.Levels[at])))
	}
}

// settleLevels moves each level that is outside to its leading piece, with the values of all its pieces.
func (s *sifter) settleLevels(values []float64) {
	if s.leading == 0 {
		return
	}
	n, moves := s.Weights(), make([]float64, len(s.Levels))
	for p, i := range s.pieces {
		if s.leads[i] {
			moves[s.Of[i]] = (s.Score(int(i)).Knot(0) - values[n+int(i)]) / s.entry[p]
			values[s.Levels[s.Of[i]]] += moves[s.Of[i]]
		}
	}
	for p, i := range s.pieces {
		values[n+int(i)] += moves[s.Of[i]] * s.entry[p]
	}
}

// closeMaxima takes out the maxima that have one piece left, and brings back those that have more.
func (s *sifter) closeMaxima() {
	n, counts := s.Weights(), make([]int32, len(s.Levels))
	for _, i := range s.pieces {
		if s.inside[n+int(i)] || s.leads[i] {
			counts[s.Of[i]]++
		}
	}
	for p, i := range s.pieces {
		o, level := n+int(i), int(s.Levels[s.Of[i]])
		switch count := counts[s.Of[i]]; {
		case count == 0:
			// No piece was near its level, which has yet to come down.
			s.inside[o] = true
		case count > 1 && s.leads[i]:
			s.inside[o], s.inside[level] = true, true
		case count == 1 && s.inside[o]:
			s.inside[o], s.inside[level], s.leads[i] = false, false, true
			s.at.Slope[o] = -s.Funcs.At(level).Slope(0) / s.entry[p]
			s.lower[o], s.upper[o] = math.Inf(-1), math.Inf(1)
			s.lower[level], s.upper[level] = math.Inf(-1), math.Inf(1)
		}
	}
	s.leading = 0
	for _, level := range s.Levels {
		if s.isLevel[level] && !s.inside[level] {
			s.leading++
		}
	}
}
