package lptext

import (
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
)

type section int

const (
	noSection section = iota
	minimise
	maximise
	constraints
	bounds
	generals
	binaries
	// unsupported sections may stand in a file as long as they are empty, as HiGHS writes them.
	unsupported
	end
)

var keywords = map[string]section{
	"min": minimise, "minimize": minimise, "minimise": minimise, "minimum": minimise,
	"max": maximise, "maximize": maximise, "maximise": maximise, "maximum": maximise,
	"subject to": constraints, "such that": constraints, "st": constraints, "s.t.": constraints, "st.": constraints,
	"bounds": bounds, "bound": bounds,
	"general": generals, "generals": generals, "gen": generals, "integer": generals, "integers": generals, "int": generals,
	"binary": binaries, "binaries": binaries, "bin": binaries,
	"semi": unsupported, "semis": unsupported, "semi-continuous": unsupported, "sos": unsupported, "pwlobj": unsupported,
	"lazy constraints": unsupported, "user cuts": unsupported, "general constraints": unsupported,
	"end": end,
}

// heading is a keyword, with the rest of its line.
type heading struct {
	section section
	text    string
	after   lexer
}

// findHeading returns the keyword that a line begins with, if it has one.
func findHeading(line lexer) heading {
	first := line.next()
	if first.kind != nameToken {
		return heading{}
	}
	h := heading{text: first.text, after: line}
	second := line.next()
	if strings.EqualFold(h.text, "semi") && second.text == "-" {
		h.text, h.after = h.text+"-"+line.next().text, line
	}
	// "Subject To:" is common in files that people type.
	if second.kind == nameToken || second.kind == labelToken {
		if both := first.text + " " + second.text; keywords[strings.ToLower(both)] != noSection {
			h.text, h.after = both, line
		}
	}
	h.section = keywords[strings.ToLower(h.text)]
	return h
}

// Begins reports whether a file whose first line with any text is this one is meant as LP text.
func Begins(line string) bool {
	line = strings.TrimSpace(typography.Replace(line))
	code, _, _ := strings.Cut(line, `\`)
	first := findHeading(lexer{rest: code}).section
	return strings.HasPrefix(line, `\`) || minimise <= first && first <= constraints
}

// heading returns the section that the current token begins. Most keywords are also fair names for
// a variable, so what stands around them decides.
func (p *parser) heading() heading {
	if !p.startsLine || p.token.kind != nameToken {
		return heading{}
	}
	h := findHeading(lexer{p.line, p.lexer.spaced})
	if h.section == noSection || strings.Contains(h.text, " ") {
		return h
	}
	after := h.after
	next := after.next()
	_, isVariable := p.columnIndex[h.text]
	switch {
	case next.kind == relationToken, next.is("free"), isVariable && p.line[0] <= ' ':
		return heading{}
	case h.section <= constraints && h.section <= max(p.section, maximise) && p.section != noSection && next.kind != endOfLine:
		return heading{}
	case h.section > bounds && next.kind == signToken:
		return heading{}
	}
	return h
}

func (p *parser) enter(h heading) error {
	switch {
	case h.section <= maximise && p.section != noSection, h.section == constraints && p.section >= constraints:
		return fmt.Errorf("%s is out of place; give one objective, then Subject To, Bounds and End, and name no variable like these",
			input.Quote(h.text))
	case h.section == maximise:
		p.model.Maximize = true
	case h.section > maximise && p.section == noSection:
		p.warn(p.lines.Number(), noObjective, "")
	}
	p.section, p.sectionName, p.lexer = h.section, h.text, h.after
	p.advance()
	return nil
}
