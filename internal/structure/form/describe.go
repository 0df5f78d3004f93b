package form

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
	"github.com/sparselp/sparselp/lp"
)

// kind is what users call a function.
type kind int

const (
	hinge kind = iota
	absolute
	pinball
	otherLoss
	maximum
	penalised
	bounded
	constraint
	plain
)

func scoreKind(g piecewise.Convex) kind {
	least, most := g.Slopes()
	switch {
	case !g.Finite():
		return constraint
	case g.Knots() != 1:
		return otherLoss
	case least == 0 || most == 0:
		return hinge
	case piecewise.Same(least, -most):
		return absolute
	}
	return pinball
}

// Describe counts the parts of a form, and names them in one line. The levels of maxima are not among its weights.
func (f *Form) Describe() lp.Structure {
	var counts [plain + 1]int
	maxima := f.Maxima()
	for i, level := range maxima.Of {
		if level < 0 {
			counts[scoreKind(f.Score(i))]++
		}
	}
	counts[maximum] = len(maxima.Levels)
	for j, levels := 0, maxima.Levels; j < f.Weights(); j++ {
		switch g := f.Funcs.At(j); {
		case len(levels) > 0 && int(levels[0]) == j:
			levels = levels[1:]
		case !g.Finite():
			counts[bounded]++
		case !g.Linear():
			counts[penalised]++
		}
	}
	s := lp.Structure{Weights: f.Weights() - len(maxima.Levels), Scores: f.Scores() - counts[constraint], Constraints: counts[constraint]}
	var terms []string
	for k, names := range [][2]string{
		hinge: {"hinge loss", "hinge losses"}, absolute: {"absolute loss", "absolute losses"}, pinball: {"pinball loss", "pinball losses"},
		otherLoss: {"loss with several kinks", "losses with several kinks"}, maximum: {"maximum of affine pieces", "maxima of affine pieces"},
	} {
		if counts[k] > 0 {
			terms = append(terms, counted(counts[k], names[0], names[1]))
		}
	}
	if counts[penalised] > 0 {
		terms = append(terms, "an ℓ₁ penalty")
	}
	s.Description = listed(terms) + " on " + counted(s.Weights, "weight", "weights")
	if counts[bounded] > 0 {
		s.Description += fmt.Sprintf(", %s with bounds", grouped(counts[bounded]))
	}
	if s.Constraints > 0 {
		s.Description += "; " + counted(s.Constraints, "other row", "other rows")
	}
	if f.Funcs.Len() == 0 {
		s.Description = "nothing that presolve could not settle"
	}
	return s
}

func listed(terms []string) string {
	switch last := len(terms) - 1; last {
	case -1:
		return "a linear cost"
	case 0:
		return terms[0]
	default:
		return strings.Join(terms[:last], ", ") + " and " + terms[last]
	}
}

func counted(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return grouped(n) + " " + several
}

// grouped writes a count with commas between its thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
