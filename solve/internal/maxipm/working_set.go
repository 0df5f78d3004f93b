package maxipm

// column is one weight: a feature, and a lane of the tables, which is a level that has weights.
type column struct{ lane, feature int32 }

// workingSet is the part of the program that the Newton system sees, and the point on it.
type workingSet struct {
	// columns ascend by lane and then by feature. The other weights are zero.
	columns []column
	// w holds their weights, and pull the dual estimates of their gradients, inside ±penalty.
	w, pull []float64
	// blocks ascend, and blocks[b] has the options first[b] to first[b+1], in order of level.
	// Each other block spends its whole price on one level.
	blocks, first, level []int32
	// spent is the dual estimate of each option. Over a block it sums to the price.
	spent []float64
}

// freeDuals returns how many of the options' duals can be chosen freely.
func (w *workingSet) freeDuals() int { return len(w.level) - len(w.blocks) }

func (w *workingSet) addColumn(col column, weight, pull float64) {
	w.columns, w.w, w.pull = append(w.columns, col), append(w.w, weight), append(w.pull, pull)
}

func (w *workingSet) reserveOptions(blocks, options int) {
	w.blocks, w.first = make([]int32, 0, blocks), make([]int32, 1, blocks+1)
	w.level, w.spent = make([]int32, 0, options), make([]float64, 0, options)
}

func (w *workingSet) clearOptions() {
	w.blocks, w.first, w.level, w.spent = w.blocks[:0], append(w.first[:0], 0), w.level[:0], w.spent[:0]
}

func (w *workingSet) addOption(level int32, spent float64) {
	w.level, w.spent = append(w.level, level), append(w.spent, spent)
}

// closeBlock makes block i of the options from begin on, with the rest of the price on the lead
// level, and returns its standing. A block with one option is left out.
func (w *workingSet) closeBlock(i, begin int, lead, own int32, price float64) (standing int32) {
	if len(w.level) == begin+1 {
		w.level, w.spent = w.level[:begin], w.spent[:begin]
		return lead
	}
	standing = displaced
	leadAt := begin
	for o := begin; o < len(w.level); o++ {
		if w.level[o] == own {
			standing = working
		}
		if w.level[o] == lead {
			leadAt = o
		} else {
			price -= w.spent[o]
		}
	}
	w.spent[leadAt] = price
	w.blocks, w.first = append(w.blocks, int32(i)), append(w.first, int32(len(w.level)))
	return standing
}

func (w *workingSet) appendOptions(other *workingSet) {
	for _, end := range other.first[1:] {
		w.first = append(w.first, int32(len(w.level))+end)
	}
	w.blocks, w.level, w.spent = append(w.blocks, other.blocks...), append(w.level, other.level...), append(w.spent, other.spent...)
}
