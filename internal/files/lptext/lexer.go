package lptext

import (
	"strings"

	"github.com/sparselp/sparselp/internal/files/number"
)

type tokenKind int

const (
	endOfLine tokenKind = iota
	endOfFile
	nameToken
	// labelToken is a name with the colon after it.
	labelToken
	numberToken
	signToken
	relationToken
	timesToken
	quadraticToken
	indicatorToken
	invalidToken
)

// The values of a relation. Turning one round negates it.
const atMost, equal, atLeast = -1, 0, 1

type token struct {
	kind tokenKind
	text string
	// value is that of a number or a relation, or ±1 for a sign.
	value float64
}

func (t token) is(name string) bool { return t.kind == nameToken && strings.EqualFold(t.text, name) }

// lexer is what is left of a line. A copy of it looks ahead.
type lexer struct {
	rest string
	// spaced says that operators stand between blanks, so that names may hold them, as Gurobi's do.
	spaced bool
}

// operators has the longer spellings first.
var operators = []token{
	{indicatorToken, "<->", 0}, {indicatorToken, "->", 0},
	{signToken, "+", 1}, {signToken, "-", -1},
	{relationToken, "<=", atMost}, {relationToken, "=<", atMost}, {relationToken, ">=", atLeast}, {relationToken, "=>", atLeast},
	{relationToken, "==", equal}, {relationToken, "<", atMost}, {relationToken, ">", atLeast}, {relationToken, "=", equal},
	{timesToken, "*", 0}, {quadraticToken, "[", 0}, {quadraticToken, "^", 0}, {invalidToken, ":", 0},
}

const operatorBytes = "+-<>=*^:"

func (l *lexer) skipBlanks() {
	for l.rest != "" && l.rest[0] <= ' ' {
		l.rest = l.rest[1:]
	}
}

func (l *lexer) cut(length int) (text string) {
	text, l.rest = l.rest[:length], l.rest[length:]
	return text
}

func (l *lexer) next() token {
	l.skipBlanks()
	if l.rest == "" {
		return token{kind: endOfLine}
	}
	first := l.rest[0]
	if first == '[' || strings.IndexByte(operatorBytes, first) >= 0 {
		for _, operator := range operators {
			if strings.HasPrefix(l.rest, operator.text) {
				l.cut(len(operator.text))
				return operator
			}
		}
	}
	after := *l
	word := after.cut(l.nameLength())
	after.skipBlanks()
	switch {
	case strings.HasPrefix(after.rest, ":"):
		l.rest = after.rest[1:]
		return token{kind: labelToken, text: word}
	case first == '.' || '0' <= first && first <= '9':
		return l.number(word)
	}
	*l = after
	return token{kind: nameToken, text: word}
}

// number lets a name follow directly, as in 2x, but not what makes 1,5x or 1.2.3 a slip.
func (l *lexer) number(word string) token {
	value, length := number.Scan(l.rest)
	if length == 0 || length < len(l.rest) && strings.IndexByte(",.;/(", l.rest[length]) >= 0 {
		return token{kind: invalidToken, text: l.cut(len(word))}
	}
	return token{numberToken, l.cut(length), value}
}

// nameLength lets an index hold operators, as in x[-1].
func (l *lexer) nameLength() int {
	inIndex := false
	for at := range len(l.rest) {
		switch c := l.rest[at]; {
		case c <= ' ':
			return at
		case c == '[', c == ']':
			inIndex = c == '['
		case inIndex, strings.IndexByte(operatorBytes, c) < 0:
		case !l.spaced, c == '<', c == '>', c == '=', c == ':' && (at+1 == len(l.rest) || l.rest[at+1] <= ' '):
			return at
		}
	}
	return len(l.rest)
}

// typography undoes what a word processor or a web page does to a formula.
var typography = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "−", "-", "–", "-", "≤", "<=", "≥", ">=")
