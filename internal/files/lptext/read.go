package lptext

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/rowwise"
)

// parser holds what a file has said so far.
type parser struct {
	file  string
	relax bool
	lines *input.Lines
	// failure is what stopped the reading of lines, other than their end.
	failure error

	// line is the current one without its comment, and lexer what follows token in it.
	line       string
	lexer      lexer
	token      token
	startsLine bool

	section      section
	sectionName  string
	hasObjective bool

	model       Model
	columns     []column
	columnIndex map[string]int
	matrix      rowwise.Builder
	// terms is the expression that was read last, and termLine where it began.
	terms    []term
	termLine int
	warnings []warning
}

// Read reads the program whose first line has been taken from lines. Messages call the input file.
// With relax, integer variables are continuous and not an error.
func Read(file, first string, lines *input.Lines, relax bool) (*Model, error) {
	p := parser{file: file, relax: relax, lines: lines, columnIndex: map[string]int{}}
	p.beginLine(first)
	p.advance()
	p.startsLine = true
	err := p.readSections()
	switch {
	case p.failure != nil:
		return nil, p.failure
	case err != nil:
		return nil, input.AtLine(file, lines.Number(), err)
	}
	return p.finish()
}

func (p *parser) advance() {
	p.token, p.startsLine = p.lexer.next(), false
	for p.token.kind == endOfLine {
		line, err := p.lines.Next()
		if err != nil {
			p.token = token{kind: endOfFile}
			if !input.IsEnd(err) {
				p.failure = err
			}
			return
		}
		p.beginLine(line)
		p.token, p.startsLine = p.lexer.next(), true
	}
}

func (p *parser) beginLine(line string) {
	line, comment, _ := strings.Cut(line, `\`)
	switch {
	case strings.HasPrefix(comment, " LP format - for model browsing"):
		p.lexer.spaced = true
	case strings.HasPrefix(comment, "* constant term = "):
		p.warn(p.lines.Number(), constantInComment, "")
	}
	if strings.ContainsFunc(line, func(c rune) bool { return c > '~' }) {
		line = typography.Replace(line)
	}
	p.line, p.lexer.rest = line, line
}

var errNoEnd = errors.New("the file ends without End, so it may be cut short; check that it was written completely")

// readSections goes on past End, since a compressed file has its checksum at the end.
func (p *parser) readSections() (err error) {
	for err == nil && p.token.kind != endOfFile {
		if h := p.heading(); h.section != noSection && p.section != end {
			err = p.enter(h)
		} else {
			err = p.readStatement()
		}
	}
	if err == nil && p.section != end {
		return errNoEnd
	}
	return err
}

func (p *parser) readStatement() error {
	switch p.section {
	case noSection:
		return p.unexpected("begin an LP file with Minimize or Maximize")
	case minimise, maximise:
		return p.readObjective()
	case constraints:
		return p.readConstraint()
	case bounds:
		return p.readBound()
	case generals, binaries:
		return p.readInteger()
	case unsupported:
		return fmt.Errorf("section %s is beyond a linear program; remove it, or use a solver for such models", input.Quote(p.sectionName))
	}
	return fmt.Errorf(`%s follows End; keep one model in the file, and start comments with \`, input.Quote(strings.TrimSpace(p.line)))
}

// unexpected returns the error for the current token.
func (p *parser) unexpected(remedy string) error {
	const beyond = "and only linear programs are supported; remove it, or use a solver for such models"
	switch p.token.kind {
	case endOfFile:
		return errNoEnd
	case quadraticToken, timesToken:
		return fmt.Errorf("%s marks a quadratic term, %s", input.Quote(p.token.text), beyond)
	case indicatorToken:
		return fmt.Errorf("%s marks an indicator constraint, %s", input.Quote(p.token.text), beyond)
	case invalidToken:
		return fmt.Errorf("%s is neither a name nor a number that a float64 holds; write a decimal such as -1.5e3, "+
			"without brackets, fractions or a semicolon", input.Quote(p.token.text))
	}
	return fmt.Errorf("%s is not expected in %s; %s", input.Quote(p.token.text), input.Quote(strings.TrimSpace(p.line)), remedy)
}
