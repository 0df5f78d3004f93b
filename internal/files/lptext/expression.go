package lptext

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/files/number"
)

// infinity is the size from which a bound is infinite.
const infinity = 1e20

type term struct {
	column int
	value  float64
}

var errOverflow = errors.New("the terms add up to more than a float64 holds; scale them")

func (p *parser) readObjective() error {
	if p.token.is("multi") || p.token.is("multi-objectives") {
		if ahead := p.lexer; p.lexer.spaced || ahead.next().text == "-" && ahead.next().is("objectives") {
			return errors.New("there are several objectives, and only one is supported; keep one, or write their weighted sum")
		}
	}
	if p.hasObjective {
		return p.unexpected("put + or - between the terms, and Subject To on a line of its own before the constraints")
	}
	p.hasObjective = true
	p.takeLabel()
	var err error
	p.model.Constant, err = p.readExpression()
	for _, t := range p.terms {
		p.columns[t.column].cost = t.value
	}
	return err
}

func (p *parser) takeLabel() (label string) {
	if p.token.kind == labelToken {
		label = p.token.text
		p.advance()
	}
	return label
}

// readExpression reads a sum, which may be empty, into p.terms: by column, and with each column once.
func (p *parser) readExpression() (constant float64, err error) {
	p.terms, p.termLine = p.terms[:0], p.lines.Number()
	for first := true; first || p.token.kind == signToken; first = false {
		signed := p.token.kind == signToken
		value := p.takeSigns()
		hasNumber := p.token.kind == numberToken
		if hasNumber {
			value *= p.token.value
			p.advance()
		}
		times := hasNumber && p.token.kind == timesToken
		if times {
			p.advance()
		}
		switch {
		case p.atVariable() && (signed && !hasNumber || p.heading().section == noSection):
			p.terms = append(p.terms, term{p.takeVariable(), value})
		case hasNumber && !times:
			constant += value
		case signed || times:
			return 0, p.unexpected("give a finite coefficient, a variable or both after each sign")
		}
	}
	return constant, p.mergeTerms(constant)
}

func (p *parser) mergeTerms(constant float64) error {
	slices.SortStableFunc(p.terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	merged := p.terms[:0]
	for _, t := range p.terms {
		if last := len(merged) - 1; last >= 0 && merged[last].column == t.column {
			merged[last].value += t.value
			p.warn(p.termLine, repeatedVariable, p.columns[t.column].name)
		} else {
			merged = append(merged, t)
		}
	}
	p.terms = merged
	if !number.IsFinite(constant) || slices.ContainsFunc(merged, func(t term) bool { return !number.IsFinite(t.value) }) {
		return errOverflow
	}
	return nil
}

func (p *parser) takeSigns() float64 {
	sign := 1.0
	for ; p.token.kind == signToken; p.advance() {
		sign *= p.token.value
	}
	return sign
}

func isInfinity(t token) bool { return t.is("inf") || t.is("infinity") }

func isValue(t token) bool { return t.kind == numberToken || isInfinity(t) }

func (p *parser) atVariable() bool {
	return p.token.kind == nameToken && !isInfinity(p.token) && !p.token.is("nan")
}

// readLimit reads the number on one side of a relation.
func (p *parser) readLimit() (float64, error) {
	sign := p.takeSigns()
	t := p.token
	if !isValue(t) {
		return 0, p.unexpected("give a number here, and keep the variables on the left")
	}
	p.advance()
	if t.kind != numberToken || t.value >= infinity {
		return sign * math.Inf(1), nil
	}
	return sign*t.value + 0, nil // Adding zero turns -0 into 0.
}

func (p *parser) readRelation() (float64, error) {
	t := p.token
	if t.kind != relationToken {
		return 0, p.unexpected("put + or - between the terms, and then <=, >= or = and a number")
	}
	p.advance()
	return t.value, nil
}

// interval is what the relations on a row or a variable allow.
type interval struct{ lower, upper float64 }

func (v *interval) restrict(relation, limit float64) error {
	if relation != atMost {
		v.lower = limit
	}
	if relation != atLeast {
		v.upper = limit
	}
	if math.IsInf(v.lower, 1) || math.IsInf(v.upper, -1) {
		return fmt.Errorf("no value meets the infinite bound %v (1e20 or more); correct its sign, or scale the model", limit)
	}
	return nil
}
