package datasets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparselp/sparselp/internal/files/table"
)

// matchWidth finds the label and the row names for a model that knows only how many features it has.
func (p *plan) matchWidth() error {
	o := &p.options
	if p.labels == nil {
		column, err := p.columns.named(o.LabelColumn)
		if err != nil {
			return err
		}
		if headed := p.headed(sureLabel.MatchString); column == nowhere && len(headed) == 1 && len(p.openColumns()) > o.Width {
			column = headed[0]
		}
		if column != nowhere && p.isOpen(column) {
			p.setLabel(column)
		}
	}
	spare := p.input.Columns - 1
	if number, err := strconv.Atoi(o.LabelColumn); err == nil && 1 <= number && number <= p.input.Columns {
		spare = number - 1
	}
	if p.labels != nil || spare != 0 || len(p.openColumns()) != o.Width+1 {
		p.findOwnNames(o.Width)
	}
	open := p.openColumns()
	if p.labels == nil && len(open) == o.Width+1 {
		if !p.isOpen(spare) {
			spare = open[len(open)-1]
		}
		p.setLabel(spare)
		p.input.LabelByPosition = p.Header == nil
	}
	if len(open) > 0 && p.Lines != nil && !o.NoRowNames {
		p.doubtCounter(open[0])
	}
	return nil
}

// findOwnNames sets aside the names of data to predict, as long as more than so many columns remain.
func (p *plan) findOwnNames(needed int) {
	if p.options.NoRowNames {
		return
	}
	if p.HasRowNames && p.roles[0] == feature && !p.isBoolean(0) {
		p.setAsideAsNames(0)
	}
	for _, column := range p.headed(identifierName.MatchString) {
		if len(p.openColumns()) > needed && p.isIdentifier(column) {
			p.setAsideAsNames(column)
		}
	}
}

// matchEncoding finds the columns of the training data: by name if both sides have a header, or else by position.
func (p *plan) matchEncoding() error {
	p.trained = map[int]int{}
	if p.Header != nil && p.options.Encoding.Header != nil {
		p.matchNames()
		return nil
	}
	return p.matchPositions()
}

// adopt gives a column the role that one had in training.
func (p *plan) adopt(column, trained int, was role) {
	switch {
	case was == feature && p.roles[column] == date:
		p.trained[column] = trained
	case was <= category:
		p.roles[column], p.trained[column] = was, trained
	case was == label && p.labels == nil && p.options.Labels != Unlabelled:
		p.setLabel(column)
	case was == rowNames:
		p.setAsideAsNames(column)
	default:
		p.roles[column] = dropped
	}
}

func (p *plan) matchNames() {
	e := p.options.Encoding
	header, _ := distinctNames(p.Header)
	exact, folded := map[string]int{}, map[string]int{}
	for trained, name := range e.Header {
		exact[name] = trained
	}
	taken := map[int]bool{}
	for _, name := range header {
		if trained, found := exact[name]; found {
			taken[trained] = true
		}
	}
	for trained, name := range e.Header {
		if !taken[trained] {
			folded[strings.ToLower(name)] = trained
		}
	}
	roles := e.roles()
	var unknown []int
	for _, column := range p.openColumns() {
		trained, found := exact[header[column]]
		if !found {
			lower := strings.ToLower(header[column])
			trained, found = folded[lower]
			delete(folded, lower)
		}
		if found {
			p.adopt(column, trained, roles[trained])
		} else {
			unknown = append(unknown, column)
		}
	}
	for _, column := range unknown {
		if p.names == nowhere && (column == 0 && p.HasRowNames || p.isIdentifier(column)) {
			p.setAsideAsNames(column)
			continue
		}
		p.roles[column] = dropped
		p.input.Unknown++
	}
}

// arrangement says which columns of the training file, beside its features, some data has.
type arrangement struct{ label, names, dropped bool }

func (a arrangement) has(r role) bool {
	return r <= category || r == label && a.label || r == rowNames && a.names || r == dropped && a.dropped
}

func (p *plan) matchPositions() error {
	e := p.options.Encoding
	roles := e.roles()
	features := e.Width - len(roles) + len(e.Categories) + len(e.Dates)
	if roles[0] == feature || p.Header != nil && len(p.openColumns()) > features && roles[0] != label && (p.Header[0] == "" || namesRows(p.Header[0])) {
		p.findOwnNames(features)
	}
	open := p.openColumns()
	fitting := p.fittingOrders(features, roles, len(open))
	if len(fitting) == 0 {
		return fmt.Errorf("the data has %d feature columns, but the model was trained on %d; give the same columns in the same order, with or without the label, "+
			"and name any others with Options.Drop, Options.RowNames or Options.LabelColumn", len(open), features)
	}
	if len(fitting) > 1 {
		fitting = slices.DeleteFunc(fitting, func(order []int) bool { return p.contradicts(open, order, roles) })
	}
	if len(fitting) != 1 {
		return fmt.Errorf("the data has %d columns for the model's %d features, and nothing says which are the others; "+
			"name them with Options.Drop, Options.RowNames or Options.LabelColumn", len(open), features)
	}
	for at, trained := range fitting[0] {
		p.adopt(open[at], trained, roles[trained])
	}
	if len(open) > 0 && p.Lines != nil && !p.options.NoRowNames && len(open) > features {
		p.doubtCounter(open[0])
	}
	return nil
}

// fittingOrders returns each way in which so many columns can be those of the training file.
func (p *plan) fittingOrders(features int, roles map[int]role, count int) (fitting [][]int) {
	for _, a := range []arrangement{{true, true, true}, {false, true, true}, {true, true, false}, {false, true, false}, {true, false, false}, {}} {
		a = arrangement{a.label && p.labels == nil, a.names && p.names == nowhere && !p.options.NoRowNames, a.dropped && p.options.Drop == ""}
		order := p.arrange(a, features, roles, count)
		if order != nil && !slices.ContainsFunc(fitting, func(other []int) bool { return slices.Equal(other, order) }) {
			fitting = append(fitting, order)
		}
	}
	return fitting
}

// arrange lists the training columns that an arrangement has, or returns nil unless they are so many.
func (p *plan) arrange(a arrangement, features int, roles map[int]role, count int) []int {
	for _, r := range roles {
		if r > category && a.has(r) {
			features++
		}
	}
	if features != count {
		return nil
	}
	order := make([]int, 0, count)
	for trained := range p.options.Encoding.Width {
		if a.has(roles[trained]) {
			order = append(order, trained)
		}
	}
	return order
}

// contradicts reports whether an order would take words for numbers, or leave a category without any.
func (p *plan) contradicts(open, order []int, roles map[int]role) bool {
	for at, trained := range order {
		column := open[at]
		if roles[trained] == feature && 2*p.Count(column, table.Word) > p.input.Rows && !p.isBoolean(column) {
			return true
		}
		if roles[trained] == date && p.Count(column, table.Word) > 0 && !p.looksDated(column) {
			return true
		}
		if roles[trained] == category && !p.HasText(column) && !slices.Contains(p.trainedValues(trained), table.Spell(p.Numbers.At(0, column))) {
			return true
		}
	}
	return false
}

func (p *plan) trainedValues(trained int) []string {
	for _, c := range p.options.Encoding.Categories {
		if c.Column == trained+1 {
			return c.Values
		}
	}
	return nil
}
