package mps

import (
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

// concern is the text of a warning, with NAME in place of the row, column or set.
type concern string

const (
	droppedRow     concern = "row NAME is an N row besides the objective, and is dropped; name it in OBJNAME to optimise it"
	rangeOnFreeRow concern = "the range of row NAME is ignored, since an N row has no bounds; remove it, or change the row's type"
	releasedLower  concern = "column NAME has a negative upper bound and no lower one, so its lower bound is -infinity, not 0; " +
		"add an MI or LO bound to say which is meant"
	impliedBinary  concern = "integer column NAME has no bounds, so it lies between 0 and 1; add a PL or UP bound to widen that"
	senseInComment concern = "only a comment says to maximise, as PuLP writes it, so the objective is maximised; add OBJSENSE MAX or MIN to settle it"
	newColumn      concern = "column NAME is only in BOUNDS, so it has no cost and is in no row; check its spelling"
	textAfterEnd   concern = "the line NAME follows ENDATA, and is ignored; remove it, or start it with *"
	noObjective    concern = "there is no N row, so the objective is zero; add one to ROWS to optimise something"
)

var furtherSet = map[section]concern{
	inRightSides: "RHS set NAME is ignored, since only the first set counts; give all lines one set name to use them",
	inRanges:     "RANGES set NAME is ignored, since only the first set counts; give all lines one set name to use them",
	inBounds:     "BOUNDS set NAME is ignored, since only the first set counts; give all lines one set name to use them",
}

// warning is the first case of a concern and a count of the others, which may be millions.
type warning struct {
	concern concern
	line    int
	name    string
	more    int
}

func (p *parser) warn(line int, c concern, name string) {
	for k := range p.warnings {
		if p.warnings[k].concern == c {
			p.warnings[k].more++
			return
		}
	}
	p.warnings = append(p.warnings, warning{concern: c, line: line, name: name})
}

func (p *parser) warningTexts() (texts []string) {
	for _, w := range p.warnings {
		text := strings.Replace(string(w.concern), " NAME ", " "+input.Quote(w.name)+" ", 1)
		if w.more > 0 {
			text += fmt.Sprintf(" (and %d more like it)", w.more)
		}
		texts = append(texts, fmt.Sprintf("%s: line %d: %s", p.file, w.line, text))
	}
	return texts
}
