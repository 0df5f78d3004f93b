package datasets

import "github.com/sparselp/sparselp/sparse"

// nowhere is the place of a column that does not exist, or is not kept.
const nowhere = -1

// entry is a value that the file did not hold as a number.
type entry struct {
	row, feature int32
	value        float64
}

// rearrange moves column j of m to target[j], adds entries, and leaves out some rows. Targets, dropped
// rows and each row's entries must ascend. It uses up m, whose memory it reuses where it can.
func rearrange(m *sparse.Matrix, target []int32, width int, entries []entry, droppedRows []int) (*sparse.Matrix, error) {
	rows, columns := m.Dims()
	if width == columns && len(entries)+len(droppedRows) == 0 && isIdentity(target) {
		return m, nil
	}
	_, index, value := m.Raw()
	if len(entries) > 0 {
		index, value = make([]int32, len(index)+len(entries)), make([]float64, len(value)+len(entries))
		entries = byRow(entries, rows)
	}
	start, stored := make([]int, 1, rows+1), 0
	// flush stores the entries of a row that lie left of a feature.
	flush := func(row int, feature int32) {
		for ; len(entries) > 0 && int(entries[0].row) == row && entries[0].feature < feature; entries = entries[1:] {
			index[stored], value[stored] = entries[0].feature, entries[0].value
			stored++
		}
	}
	for i := range rows {
		oldIndex, oldValue := m.Row(i)
		for p, j := range oldIndex {
			if feature := target[j]; feature != nowhere {
				if len(entries) > 0 {
					flush(i, feature)
				}
				index[stored], value[stored] = feature, oldValue[p]
				stored++
			}
		}
		flush(i, int32(width))
		if len(droppedRows) > 0 && droppedRows[0] == i {
			stored, droppedRows = start[len(start)-1], droppedRows[1:]
			continue
		}
		start = append(start, stored)
	}
	return sparse.New(width, start, index[:stored], value[:stored])
}

func isIdentity(target []int32) bool {
	for j, feature := range target {
		if int(feature) != j {
			return false
		}
	}
	return true
}

// byRow is a stable counting sort.
func byRow(entries []entry, rows int) []entry {
	next := make([]int, rows+1)
	for _, e := range entries {
		next[e.row+1]++
	}
	for i := range rows {
		next[i+1] += next[i]
	}
	sorted := make([]entry, len(entries))
	for _, e := range entries {
		sorted[next[e.row]] = e
		next[e.row]++
	}
	return sorted
}
