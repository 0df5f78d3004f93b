package datasets

import (
	"slices"

	"github.com/sparselp/sparselp/internal/files/number"
	"github.com/sparselp/sparselp/internal/files/table"
)

// codesIn finds, by the column of a table, a model's categories that the table would take for a number of another spelling,
// such as 02139. ARFF can declare those.
func codesIn(trained *Encoding, header []string) map[int][]string {
	if trained == nil {
		return nil
	}
	codes := map[int][]string{}
	for _, c := range trained.Categories {
		column := c.Column - 1
		if header != nil && trained.Header != nil {
			column = slices.Index(header, trained.Header[column])
		}
		for _, text := range c.Values {
			if value, isNumber := number.Parse(text); isNumber && table.Spell(value) != text {
				codes[column] = append(codes[column], text)
			}
		}
	}
	return codes
}

// keepCodes makes words of the cells that spell a code.
func keepCodes(frame *table.Frame, codes map[int][]string) {
	for column, known := range codes {
		slices.Sort(known)
		levels := frame.Texts(column)
		for at := range levels {
			if _, isCode := slices.BinarySearch(known, levels[at].Text); isCode {
				levels[at].Kind, levels[at].Value = table.Word, 0
			}
		}
	}
}
