package report

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
)

var (
	// disc is a dot as vgsvg writes it: the rightmost point, the radius, and the colour unless that is black.
	disc = regexp.MustCompile(`^<path d="M([\d.]+),([\d.]+)A([\d.]+),[^"]*" (?:style="fill:(#\w+)" )?/>\s*$`)
	// longDecimals are finer than a screen shows.
	longDecimals = regexp.MustCompile(`(\.\d\d)\d+`)
)

// compact shortens an SVG several times over. A run of equal dots becomes one path, of round strokes with no length.
func compact(svg []byte) []byte {
	var out bytes.Buffer
	run := ""
	for line := range bytes.Lines(svg) {
		dot, style := disc.FindSubmatch(line), ""
		var x, y, radius float64
		if dot != nil {
			x, y, radius = number(dot[1]), number(dot[2]), number(dot[3])
			colour := "#000"
			if dot[4] != nil {
				colour = string(dot[4])
			}
			style = fmt.Sprintf(`stroke="%s" stroke-width="%.3g" stroke-linecap="round"`, colour, 2*radius)
		}
		if style != run && run != "" {
			out.WriteString("\"/>\n")
		}
		if style != run && style != "" {
			fmt.Fprintf(&out, `<path %s d="`, style)
		}
		switch run = style; {
		case dot != nil:
			fmt.Fprintf(&out, "M%.1f %.1fh0", x-radius, y)
		case bytes.HasPrefix(line, []byte("<path")):
			out.Write(longDecimals.ReplaceAll(line, []byte("$1")))
		default:
			out.Write(line)
		}
	}
	return out.Bytes()
}

func number(digits []byte) float64 {
	v, _ := strconv.ParseFloat(string(digits), 64)
	return v
}
