package bunzip

// The links form one chain through more memory than a core's cache holds, so following it waits
// for a miss at every step. Cut at every cutSpacing-th row, it falls into pieces that can be
// followed in several lanes at once, whose misses overlap.
const (
	cutSpacing = 512
	laneCount  = 12
)

// walk spells out the text that links describe. Its buffers are reused.
type walk struct {
	lanes  [laneCount]lane
	pieces []piece
	// phase is the first row at which the chain is cut, and started counts the pieces begun.
	phase, started uint32
}

// lane follows one piece after another, and keeps the bytes of them all.
type lane struct {
	row, piece uint32
	text       []byte
}

// piece is text[from:to] of a lane. Piece k starts at row k·cutSpacing + phase.
type piece struct {
	lane     *lane
	from, to int
	next     uint32
}

// spell fills text with the bytes along the chain from origin. links must be a permutation.
func (w *walk) spell(text []byte, links []uint32, origin uint32) {
	w.phase, w.started = origin%cutSpacing, 0
	w.pieces = make([]piece, (len(links)-int(w.phase)+cutSpacing-1)/cutSpacing)
	w.followPieces(links)
	// The chain of a text that repeats itself is shorter than the text, and is gone round again.
	for p := w.pieces[origin/cutSpacing]; len(text) > 0; p = w.pieces[p.next] {
		text = text[copy(text, p.lane.text[p.from:p.to]):]
	}
}

func (w *walk) followPieces(links []uint32) {
	busy := make([]*lane, 0, laneCount)
	for i := range w.lanes {
		l := &w.lanes[i]
		if l.text = l.text[:0]; w.startPiece(l) {
			busy = append(busy, l)
		}
	}
	for len(busy) > 0 {
		for i, l := range busy {
			link := links[l.row]
			l.text, l.row = append(l.text, byte(link)), link>>8
			if l.row%cutSpacing == w.phase && !w.switchPiece(l) {
				busy = append(busy[:i], busy[i+1:]...)
				break
			}
		}
	}
}

// switchPiece ends the lane's piece, and reports whether there was another for it to start.
func (w *walk) switchPiece(l *lane) bool {
	p := &w.pieces[l.piece]
	p.to, p.next = len(l.text), l.row/cutSpacing
	return w.startPiece(l)
}

func (w *walk) startPiece(l *lane) bool {
	if int(w.started) == len(w.pieces) {
		return false
	}
	l.piece, l.row = w.started, w.started*cutSpacing+w.phase
	w.pieces[l.piece] = piece{lane: l, from: len(l.text)}
	w.started++
	return true
}
