package mps

import (
	"bufio"
	"strconv"
	"strings"
)

// printer lays out lines. Its buffer keeps the first error, and err repeats it.
type printer struct {
	buffer *bufio.Writer
	layout layout
	err    error
}

func (p *printer) line(text string) { _, p.err = p.buffer.WriteString(text + "\n") }

// names prints a line without a number.
func (p *printer) names(kind, first, second string) { p.end(p.begin(kind, first, second)) }

func (p *printer) entry(kind, first, second string, value float64) {
	b := p.begin(kind, first, second)
	if p.layout == fixedLayout {
		p.end(p.appendField(b, 3, fixedNumber(value)))
		return
	}
	p.end(strconv.AppendFloat(append(b, ' '), value, 'g', -1, 64))
}

func (p *printer) begin(kind, first, second string) []byte {
	b := p.appendField(p.buffer.AvailableBuffer(), 0, kind)
	return p.appendField(p.appendField(b, 1, first), 2, second)
}

func (p *printer) end(line []byte) { _, p.err = p.buffer.Write(append(line, '\n')) }

func (p *printer) appendField(line []byte, k int, text string) []byte {
	if text == "" {
		return line
	}
	line = append(line, ' ')
	for p.layout == fixedLayout && len(line) < fixedFields[k].from {
		line = append(line, ' ')
	}
	return append(line, text...)
}

const fixedNumberWidth = 12

// fixedNumber spells value with as many digits as fit a field.
func fixedNumber(value float64) string {
	if text := strconv.FormatFloat(value, 'g', -1, 64); len(text) <= fixedNumberWidth {
		return text
	}
	for digits := fixedNumberWidth; ; digits-- {
		if text := compact(value, digits); len(text) <= fixedNumberWidth {
			return text
		}
	}
}

// compact rounds value, and spells it like ".00123" or "123e-9", whichever is shorter.
func compact(value float64, digits int) string {
	if value < 0 {
		return "-" + compact(-value, digits)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', digits-1, 64), "e")
	figures := strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0")
	point, _ := strconv.Atoi(exponent) // FormatFloat wrote it.
	point++
	plain := "." + strings.Repeat("0", max(-point, 0)) + figures
	if point >= len(figures) {
		plain = figures + strings.Repeat("0", point-len(figures))
	} else if point > 0 {
		plain = figures[:point] + "." + figures[point:]
	}
	if scientific := figures + "e" + strconv.Itoa(point-len(figures)); len(scientific) < len(plain) {
		return scientific
	}
	return plain
}
