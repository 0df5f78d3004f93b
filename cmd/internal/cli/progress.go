package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/selection"
)

const (
	// logInterval spaces the lines of progress that go to a file or a pipe.
	logInterval = 2 * time.Second
	barInterval = 200 * time.Millisecond
)

// progress shows a solve as one line that rewrites itself on a terminal, and as a log elsewhere.
type progress struct {
	w                        io.Writer
	began, nextLine, nextBar time.Time
	verbose, inPlace         bool
	width                    int
}

func newProgress(w io.Writer, began time.Time, verbose bool) *progress {
	f, isFile := w.(*os.File)
	return &progress{w: w, began: began, verbose: verbose, inPlace: !verbose && isFile && term.IsTerminal(int(f.Fd()))}
}

func (p *progress) show(s lp.Summary) {
	p.print(fmt.Sprintf("%8.2fs  iteration %-5d objective %-14.9g gap %.1e", time.Since(p.began).Seconds(), s.Iterations, s.Objective, s.Gap))
}

func (p *progress) showPoint(point selection.Point) {
	if p.verbose || time.Since(p.began) > barInterval {
		p.print(fmt.Sprintf("%8.2fs  lambda %-10.4g scores %-10.5g on %d folds", time.Since(p.began).Seconds(), point.Lambda, point.Score, point.Folds))
	}
}

func (p *progress) showBar(things string, done, total int) {
	const width = 30
	if now := time.Now(); now.Sub(p.began) > barInterval && now.After(p.nextBar) {
		p.nextBar = now.Add(barInterval)
		filled := width * done / total
		p.print(fmt.Sprintf("%8.2fs  [%s%s] %d of %d %s", now.Sub(p.began).Seconds(), strings.Repeat("#", filled), strings.Repeat(" ", width-filled), done, total, things))
	}
}

func (p *progress) print(line string) {
	switch now := time.Now(); {
	case p.inPlace:
		p.width = max(p.width, len(line))
		fmt.Fprintf(p.w, "\r%-*s", p.width, line)
	case p.verbose || now.After(p.nextLine):
		p.nextLine = now.Add(logInterval)
		fmt.Fprintln(p.w, line)
	}
}

func (p *progress) clear() {
	if p != nil && p.width > 0 {
		fmt.Fprint(p.w, "\r", strings.Repeat(" ", p.width), "\r")
		p.width = 0
	}
}
