package arff

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/sparselp/sparselp/internal/files/input"
	"github.com/sparselp/sparselp/internal/files/ndarray"
)

// Kind is the type of an attribute.
type Kind int

// A Nominal attribute has one of its declared values. A Date is kept as text.
const (
	Numeric Kind = iota
	Nominal
	String
	Date
)

var kinds = map[string]Kind{"numeric": Numeric, "real": Numeric, "integer": Numeric, "string": String, "date": Date}

// Attribute is a column.
type Attribute struct {
	Name string
	Kind Kind
	// Values are those of a nominal attribute, in the declared order.
	Values   []string
	declared map[string]bool
}

// Declares reports whether a text is one of a nominal attribute's values.
func (a *Attribute) Declares(text string) bool { return a.declared[text] }

// Omitted returns the value of a cell that a sparse row leaves out: zero, or the first nominal value.
// For a string or a date, the file does not tell, and it is "".
func (a *Attribute) Omitted() string {
	switch a.Kind {
	case Numeric:
		return "0"
	case Nominal:
		return a.Values[0]
	}
	return ""
}

// The comments before the header may be as long as lastLook bytes.
const firstLook, lastLook = 4 << 10, 4 << 20

// Recognise reports whether the first line of text that is no comment begins an ARFF header.
func Recognise(text *input.Text) bool {
	for size := firstLook; size <= lastLook; size *= 4 {
		head := text.Peek(size)
		for line := range bytes.Lines(head) {
			s := scanner{strings.TrimSuffix(string(line), "\n")}
			if s.done() || len(head) == size && s.at('@') && !bytes.HasSuffix(line, []byte("\n")) {
				continue
			}
			keyword := s.keyword()
			return keyword == "@relation" || keyword == "@attribute"
		}
		if len(head) < size {
			break
		}
	}
	return false
}

func (s *scanner) keyword() string {
	word, _, _ := s.word(blanks + `'"`) // An open quote gives "", which is no keyword.
	return strings.ToLower(word)
}

func (r *Reader) readHeader() error {
	for held := 0.0; ; {
		s, err := r.nextLine()
		if input.IsEnd(err) {
			return r.here(errors.New("the ARFF file ends before @data; copy or write it again"))
		}
		if err != nil {
			return err
		}
		const bytesPerCharacter = 32 // The worst is a list of short nominal values.
		line := s.rest
		held += bytesPerCharacter * float64(len(line))
		switch keyword := s.keyword(); {
		case keyword == "@relation":
		case keyword == "@attribute":
			err = errors.Join(r.addAttribute(s), ndarray.CheckMemory(held))
		case keyword == "@data" && len(r.Attributes) > 0 && s.done():
			return nil
		case keyword == "@inputs", keyword == "@outputs", keyword == "@output": // KEEL's additions.
		default:
			err = fmt.Errorf("%s does not belong here; give an @attribute line for each column, then @data on a line of its own", input.Quote(line))
		}
		if err != nil {
			return r.here(err)
		}
	}
}

func (r *Reader) addAttribute(s *scanner) (err error) {
	var a Attribute
	if a.Name, _, err = s.word(blanks + "{"); err != nil {
		return err
	}
	if s.take('{') {
		err = a.readValues(s)
	} else {
		err = a.readKind(s)
	}
	if err != nil {
		return fmt.Errorf("attribute %s: %w", input.Quote(a.Name), err)
	}
	r.Attributes = append(r.Attributes, a)
	return nil
}

func (a *Attribute) readKind(s *scanner) error {
	name, _, err := s.word(blanks + "[(") // A range may follow, which is not binding.
	kind, known := kinds[strings.ToLower(name)]
	switch {
	case strings.EqualFold(name, "relational"):
		return errors.New("relational attributes are not supported; flatten them with Weka's MultiInstanceToPropositional filter")
	case err == nil && !known:
		return fmt.Errorf("%s is not a type; write numeric, string, date or {a,b}, and quote a name that holds blanks", input.Quote(name))
	}
	a.Kind = kind
	return err
}

func (a *Attribute) readValues(s *scanner) error {
	a.Kind, a.declared = Nominal, map[string]bool{}
	stops := separators(s.rest)
	for !s.take('}') {
		if s.done() {
			return errBrace
		}
		value, quoted, err := s.word(stops + "}")
		if err != nil {
			return err
		}
		if value != "" || quoted {
			a.Values, a.declared[value] = append(a.Values, value), true
		}
		s.take(',')
	}
	if len(a.Values) == 0 {
		return errors.New("the list of values is empty; name them, as in {a,b}")
	}
	return nil
}

// separators returns what ends a bare value. Weka takes blanks as well as commas, while other
// programs write bare values with blanks in them, between commas.
func separators(line string) string {
	if line, _, _ = strings.Cut(line, "%"); strings.Contains(line, ",") {
		return ",\t"
	}
	return "," + blanks
}
