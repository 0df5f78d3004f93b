package maxipm

// column is one weight: a feature, and a lane of the tables, which is a class that has weights.
type column struct{ lane, feature int32 }

// workingSet is the part of the program that the Newton system sees, and the point on it.
type workingSet struct {
	// columns ascend by lane and then by feature. The other weights are zero.
	columns []column
	// w holds their weights, and subgradient the estimates of the loss's gradient, inside ±penalty.
	w, subgradient []float64
	// blocks ascend, and blocks[b] has the pieces first[b] to first[b+1], in order of class.
	// Every other block is fixed: its whole cost is the dual of one piece.
	blocks, first, class []int32
	// dual is the multiplier of each piece. Over a block it sums to the cost.
	dual []float64
}

// freeDuals returns how many of the pieces' duals can be chosen freely.
func (w *workingSet) freeDuals() int { return len(w.class) - len(w.blocks) }

func (w *workingSet) addColumn(col column, weight, subgradient float64) {
	w.columns, w.w, w.subgradient = append(w.columns, col), append(w.w, weight), append(w.subgradient, subgradient)
}

func (w *workingSet) reservePieces(blocks, pieces int) {
	w.blocks, w.first = make([]int32, 0, blocks), make([]int32, 1, blocks+1)
	w.class, w.dual = make([]int32, 0, pieces), make([]float64, 0, pieces)
}

func (w *workingSet) clearPieces() {
	w.blocks, w.first, w.class, w.dual = w.blocks[:0], append(w.first[:0], 0), w.class[:0], w.dual[:0]
}

func (w *workingSet) addPiece(class int32, dual float64) {
	w.class, w.dual = append(w.class, class), append(w.dual, dual)
}

// closeBlock makes block i of the pieces from begin on, with the rest of the cost as the dual of
// the lead class, and returns its status. A block with one piece is fixed, and left out.
func (w *workingSet) closeBlock(i, begin int, lead, label int32, cost float64) (status int32) {
	if len(w.class) == begin+1 {
		w.class, w.dual = w.class[:begin], w.dual[:begin]
		return lead
	}
	status = displaced
	leadAt := begin
	for o := begin; o < len(w.class); o++ {
		if w.class[o] == label {
			status = working
		}
		if w.class[o] == lead {
			leadAt = o
		} else {
			cost -= w.dual[o]
		}
	}
	w.dual[leadAt] = cost
	w.blocks, w.first = append(w.blocks, int32(i)), append(w.first, int32(len(w.class)))
	return status
}

func (w *workingSet) appendPieces(other *workingSet) {
	for _, end := range other.first[1:] {
		w.first = append(w.first, int32(len(w.class))+end)
	}
	w.blocks, w.class, w.dual = append(w.blocks, other.blocks...), append(w.class, other.class...), append(w.dual, other.dual...)
}
