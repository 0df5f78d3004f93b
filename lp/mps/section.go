package mps

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

type section int

const (
	atStart section = iota
	inName
	inSense
	inObjectiveName
	inRows
	inColumns
	inRightSides
	inRanges
	inBounds
	afterEnd
)

var sections = map[string]section{
	"NAME": inName, "OBJSENSE": inSense, "OBJSENS": inSense, "OBJNAME": inObjectiveName,
	"ROWS": inRows, "COLUMNS": inColumns, "RHS": inRightSides, "RANGES": inRanges,
	"BOUNDS": inBounds, "ENDATA": afterEnd,
}

// unsupported says what the sections of other dialects hold.
var unsupported = map[string]string{
	"QUADOBJ": "a quadratic objective", "QMATRIX": "a quadratic objective", "QUADS": "a quadratic objective",
	"QSECTION": "quadratic terms", "QCMATRIX": "a quadratic constraint", "CSECTION": "a cone",
	"SOS": "special ordered sets", "SETS": "special ordered sets", "INDICATORS": "indicator constraints",
	"GENCONS": "general constraints", "PWLOBJ": "a piecewise-linear objective",
	"LAZYCONS": "lazy constraints", "USERCUTS": "cuts",
}

// readHeader starts a section if the line names one. Indentation alone does not decide: free
// format lets data begin in the first column, and "RHS" is also the usual name of a set.
func (p *parser) readHeader(line string) (isHeader bool, err error) {
	alone := len(p.words) == 1
	if !alone && isBlank(line[0]) && p.section >= inRows {
		return false, nil
	}
	keyword := strings.ToUpper(p.words[0])
	if content, found := unsupported[keyword]; found {
		return true, fmt.Errorf("section %s holds %s, and only linear programs are supported; remove it, or use a solver for such models",
			keyword, content)
	}
	next, found := sections[keyword]
	switch {
	case found && (alone || next < inRows):
		return true, p.enter(next, keyword, line)
	case alone && p.section >= inRows:
		return true, fmt.Errorf("%s is neither a supported section nor a whole line of data; "+
			"use ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA, with blanks between fields", input.Quote(p.words[0]))
	}
	return false, nil
}

func (p *parser) enter(next section, keyword, line string) error {
	if !p.mayEnter(next) {
		return fmt.Errorf("%s is out of place; the order is NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS, ENDATA, "+
			"and ROWS and COLUMNS must each appear once", keyword)
	}
	if p.section == inSense && !p.senseGiven {
		return errors.New("OBJSENSE has no value before this line; add MAX or MIN")
	}
	if p.section = next; next == inColumns {
		p.matrix.begin()
	}
	switch arguments := p.words[1:]; {
	case next == inColumns && p.objectiveName != "" && !p.hasObjective:
		return fmt.Errorf("OBJNAME gives %s, but ROWS has no such N row; correct the name", input.Quote(p.objectiveName))
	case len(arguments) == 0:
	case next == inName:
		p.setName(arguments)
	case next == inSense:
		return p.setSense(arguments)
	case next == inObjectiveName:
		return p.setObjectiveName(strings.TrimSpace(line)[len(keyword):])
	}
	return nil
}

func (p *parser) mayEnter(next section) bool {
	hasRows := len(p.rows) > 0 || p.section == inRows
	switch next {
	case inSense:
		return true
	case inName, inObjectiveName, inRows:
		return !hasRows && !p.matrix.started()
	case inColumns:
		return hasRows && !p.matrix.started()
	}
	return p.matrix.started()
}

// setName keeps the first word, because a description often follows it.
func (p *parser) setName(words []string) {
	p.model.Name = words[0]
	if slices.Equal(words[1:], []string{"FREE"}) {
		p.settle(freeLayout)
	}
}

func (p *parser) setSense(words []string) error {
	if p.senseGiven {
		return fmt.Errorf("%s follows the value of OBJSENSE; give one value, and then the next section", input.Quote(words[0]))
	}
	p.senseGiven = true
	switch sense := strings.Join(words, " "); strings.ToUpper(sense) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		p.model.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
	default:
		return fmt.Errorf("%s is not an objective sense; write MAX or MIN", input.Quote(sense))
	}
	return nil
}

func (p *parser) setObjectiveName(text string) error {
	if p.objectiveName != "" {
		return errors.New("OBJNAME has a second value; name one row")
	}
	p.objectiveName = strings.TrimSpace(text)
	return nil
}
