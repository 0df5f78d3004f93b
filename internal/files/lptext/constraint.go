package lptext

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

var errRange = errors.New("the two relations make no range; write lower <= terms <= upper, or terms <= number")

// readConstraint reads "name: terms <= number", or the range "name: number <= terms <= number".
func (p *parser) readConstraint() error {
	name := strings.Clone(p.takeLabel()) // A copy lets go of the line.
	if name == "" {
		name = "R" + strconv.Itoa(len(p.model.RowNames)+1)
	}
	row := interval{math.Inf(-1), math.Inf(1)}
	isRange := p.atRange()
	var before float64
	var err error
	if isRange {
		if before, err = p.readLeftSide(&row); err != nil {
			return err
		}
	}
	constant, err := p.readExpression()
	if err != nil {
		return err
	}
	if isRange && p.token.kind != relationToken {
		return errRange
	}
	if err := p.readRightSide(&row, isRange, before); err != nil {
		return err
	}
	// Were the line to go on, the x of "y <= 2 x" would begin the next constraint.
	if !p.startsLine && p.token.kind != labelToken {
		return p.unexpected("end a constraint with one number, and keep the variables on the left")
	}
	for _, t := range p.terms {
		p.matrix.Add(t.column, t.value)
	}
	p.matrix.EndRow()
	m := &p.model
	m.RowNames, m.RowLower, m.RowUpper = append(m.RowNames, name), append(m.RowLower, row.lower-constant), append(m.RowUpper, row.upper-constant)
	return nil
}

// atRange looks for a number and a relation, and tells them from a row without variables, "0 >= -1".
func (p *parser) atRange() bool {
	ahead := p.lexer
	skipsValue := func(t token) bool {
		for t.kind == signToken {
			t = ahead.next()
		}
		return isValue(t)
	}
	if !skipsValue(p.token) || ahead.next().kind != relationToken {
		return false
	}
	return !skipsValue(ahead.next()) || ahead.next().kind != endOfLine
}

// readLeftSide reads a number and a relation, which it returns.
func (p *parser) readLeftSide(v *interval) (float64, error) {
	limit, err := p.readLimit()
	if err != nil {
		return 0, err
	}
	relation, err := p.readRelation()
	if err != nil {
		return 0, err
	}
	return relation, v.restrict(-relation, limit)
}

// readRightSide reads a relation and a number. In a range, the relation must be the one before.
func (p *parser) readRightSide(v *interval, isRange bool, before float64) error {
	relation, err := p.readRelation()
	if err != nil {
		return err
	}
	if isRange && (relation != before || relation == equal) {
		return errRange
	}
	limit, err := p.readLimit()
	if err != nil {
		return err
	}
	return v.restrict(relation, limit)
}
