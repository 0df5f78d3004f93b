package mps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/lptext"
)

// ReadOptions are the settings of [Read].
type ReadOptions struct {
	// Name is what messages call the input.
	Name string
	// Relax drops integrality. Without it, an integer variable is an error.
	Relax bool
	// Sense overrides the direction in which the file optimises its objective.
	Sense Sense
}

// Sense is a direction of optimisation.
type Sense int

// The senses. The zero value follows the file.
const (
	AsInFile Sense = iota
	Minimize
	Maximize
)

func (s Sense) maximizes(inFile bool) bool { return s == Maximize || s == AsInFile && inFile }

// Read reads a model in fixed MPS, free MPS or CPLEX LP format, plain or compressed, and recognises
// which by the content. In MPS, the first N row is the objective unless OBJNAME names another; the
// other N rows are dropped. Whatever a linear program cannot express, such as a quadratic term, is an error.
//
// Read returns as soon as ctx is cancelled, even if r blocks. That one call of r.Read is then
// left to finish in the background.
func Read(ctx context.Context, r io.Reader, options ReadOptions) (*Model, error) {
	if options.Sense < AsInFile || options.Sense > Maximize {
		return nil, fmt.Errorf("mps: ReadOptions.Sense is %d; use AsInFile, Minimize or Maximize", options.Sense)
	}
	text, err := input.OpenText(ctx, r, cmp.Or(options.Name, "MPS input"), 1)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	text.AddComments(`*\`)
	p := parser{
		file:        text.Name(),
		options:     options,
		lines:       text.Lines(),
		rowIndex:    map[string]int{},
		columnIndex: map[string]int{},
	}
	return p.readLines()
}

// parser holds what a file has said so far.
type parser struct {
	file    string
	options ReadOptions
	lines   *input.Lines
	words   []string // of the current line

	section section
	layout  layout
	// layoutLine is the line that settled the layout.
	layoutLine int
	// sets has the name of the first set in RHS, RANGES and BOUNDS.
	sets [afterEnd]string

	model      Model
	senseGiven bool
	// senseCommentLine is where PuLP says to maximise, or 0.
	senseCommentLine int
	objectiveName    string
	hasObjective     bool
	rows             []row
	constraints      int32
	columns          []column
	rowIndex         map[string]int
	columnIndex      map[string]int
	matrix           columnBuilder
	amongIntegers    bool
	warnings         []warning
	// ignored counts the bytes after ENDATA.
	ignored int
}

// readLines goes on past ENDATA: a compressed file has its checksum at the end, and some
// programs put a quadratic objective there.
func (p *parser) readLines() (*Model, error) {
	for {
		line, err := p.lines.Next()
		if input.IsEnd(err) {
			return p.finish()
		}
		if err != nil {
			return nil, err
		}
		if p.section == atStart && lptext.Begins(line) {
			return p.readLPText(line)
		}
		if err := p.readLine(line); err != nil {
			return nil, input.AtLine(p.file, p.lines.Number(), err)
		}
	}
}

func (p *parser) checkComplete() error {
	switch p.section {
	case afterEnd:
		return nil
	case atStart:
		return input.Empty(p.file)
	}
	return input.AtLine(p.file, p.lines.Number(),
		errors.New("the file ends without ENDATA, so it may be cut short; check that it was written completely"))
}

func (p *parser) readLine(line string) error {
	if strings.HasPrefix(line, "*") {
		p.readComment(line)
		return nil
	}
	line = strings.ReplaceAll(line, "\u00a0", " ") // Text copied from a web page has no-break spaces.
	if p.words = appendWords(p.words[:0], line); len(p.words) == 0 {
		return nil
	}
	if p.section == afterEnd {
		return p.readAfterEnd(line)
	}
	if isHeader, err := p.readHeader(line); isHeader {
		return err
	}
	return p.readData(line)
}

// maxIgnored bounds the bytes after ENDATA.
const maxIgnored = 32 << 20

// readAfterEnd ignores notes, such as the branching priorities of MIPLIB, but no part of a model.
func (p *parser) readAfterEnd(line string) error {
	keyword := strings.ToUpper(p.words[0])
	p.ignored += len(line)
	if sections[keyword] != atStart || unsupported[keyword] != "" || p.ignored > maxIgnored {
		return fmt.Errorf("%s follows ENDATA; keep one linear model in the file, and start comments with *", input.Quote(line))
	}
	p.warn(p.lines.Number(), textAfterEnd, line)
	return nil
}

// readComment looks for the comment in which PuLP records the sense.
func (p *parser) readComment(line string) {
	if p.section == atStart && strings.HasPrefix(line, "*SENSE:Max") {
		p.senseCommentLine = p.lines.Number()
	}
}

var lpSolveStart = regexp.MustCompile(`(?i)^\s*(/[*/]|(max|min)\w*\s*:)`)

func (p *parser) readData(line string) error {
	switch {
	case p.section == inSense:
		return p.setSense(p.words)
	case p.section == inObjectiveName:
		return p.setObjectiveName(line)
	case p.section == atStart && lpSolveStart.MatchString(line):
		return fmt.Errorf("%s is lp_solve's format, not CPLEX LP; convert it with lp_solve FILE -wfmps model.mps", input.Quote(line))
	case p.section < inRows:
		return fmt.Errorf("%s stands before ROWS; an MPS file begins with NAME or ROWS, and its comments with *, "+
			"and an LP file with Minimize or Maximize", input.Quote(line))
	case p.section == inColumns && isMarker(p.words):
		return p.readMarker(p.words[len(p.words)-1])
	}
	r, err := p.recognise(line)
	if err != nil && !errors.Is(err, errNewColumn) {
		return err
	}
	switch {
	case p.section == inRows:
		return p.addRow(r)
	case p.section == inColumns:
		return p.addEntries(r)
	case !p.inFirstSet(r.name):
		return nil
	case p.section == inBounds:
		return p.addBound(r)
	}
	return p.addSides(r)
}

// inFirstSet reports whether a line belongs to the set that counts. One without a name does.
func (p *parser) inFirstSet(name string) bool {
	first := &p.sets[p.section]
	if *first = cmp.Or(*first, name); name == "" || name == *first {
		return true
	}
	p.warn(p.lines.Number(), furtherSet[p.section], name)
	return false
}
