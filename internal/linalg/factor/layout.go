package factor

import (
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
)

// layout turns a pattern into the parts of a factor. It numbers the unknowns anew: the thin ones, the fronts of each
// job, the fronts above those, and the tail. Any path of the tree keeps its order, and so every list of entries does.
type layout struct {
	*pattern
	*sparseCholesky
	// place is the new number of each of the pattern's unknowns.
	place []int32
	// members lists the columns of each front, and under the fronts below it, by its top column. The roots are under head.
	members, under lists
	// frontOf gives, by new number less the thin ones, the front of an unknown of the head.
	frontOf []*front
}

func newSparseCholesky(p *pattern, n *Normal, rows []int32) *sparseCholesky {
	s := &sparseCholesky{Normal: n}
	l := layout{pattern: p, sparseCholesky: s, place: make([]int32, len(p.columns))}
	l.members = groupBy(p.head, p.head, func(j int) int32 {
		if p.thin[j] {
			return -1
		}
		return p.top[j]
	})
	l.under = groupBy(p.head, p.head+1, l.parentOf)
	for j, thin := range p.thin {
		if thin {
			l.number(int32(j))
		}
	}
	thin := len(s.permutation)
	l.arrangeFronts()
	for j := p.head; j < len(p.columns); j++ {
		l.number(int32(j))
	}
	l.linkFronts()
	l.distribute(thin, rows)
	s.allocate()
	return s
}

// parentOf returns the top of the front above the one whose top is j, head for a root, or −1 if j is no top.
func (l *layout) parentOf(j int) int32 {
	switch parent := firstOf(l.below[j]); {
	case l.pattern.thin[j] || int(l.top[j]) != j:
		return -1
	case parent < 0 || int(parent) >= l.head:
		return int32(l.head)
	default:
		return l.top[parent]
	}
}

func (l *layout) number(j int32) {
	l.place[j], l.permutation = int32(len(l.permutation)), append(l.permutation, l.columns[j])
}

// jobsPerThread is how many times smaller than a thread's share of the work a subtree must be to stay in one job.
const jobsPerThread = 3

// arrangeFronts gathers whole subtrees into jobs, which threads can take in any order.
func (l *layout) arrangeFronts() {
	work := make([]float64, l.head+1)
	for j := range l.head {
		if parent := l.parentOf(j); parent >= 0 {
			work[j] += frontCost(int(l.width[j]), len(l.below[j]))
			work[parent] += work[j]
		}
	}
	share := work[l.head] / float64(jobsPerThread*l.Team.Parts(int(min(work[l.head], 1e9))/8))
	var upper []int32
	filled := share
	l.postorder(int32(l.head), func(j int32) bool { return work[j] > share }, func(j int32) {
		switch {
		case int(j) == l.head:
		case work[j] > share:
			upper = append(upper, j)
		default:
			if filled >= share/2 {
				l.jobs, filled = append(l.jobs, job{}), 0
			}
			filled += work[j]
			last := &l.jobs[len(l.jobs)-1]
			l.postorder(j, func(int32) bool { return true }, func(j int32) { last.fronts = append(last.fronts, l.newFront(j)) })
		}
	})
	l.firstUpper = len(l.permutation)
	for _, j := range upper {
		l.upper.fronts = append(l.upper.fronts, l.newFront(j))
	}
}

// postorder visits the fronts under a root before the root, going down only where open says so.
func (l *layout) postorder(root int32, open func(int32) bool, visit func(int32)) {
	type frame struct{ top, next int32 }
	for stack := []frame{{root, 0}}; len(stack) > 0; {
		at := &stack[len(stack)-1]
		if under := l.under.of(int(at.top)); int(at.next) < len(under) && (at.top == root || open(at.top)) {
			at.next++
			stack = append(stack, frame{under[at.next-1], 0})
			continue
		}
		stack = stack[:len(stack)-1]
		visit(at.top)
	}
}

func (l *layout) newFront(top int32) *front {
	f := &front{first: len(l.permutation), width: int(l.width[top]), border: slices.Clone(l.below[top])}
	for _, j := range l.members.of(int(top)) {
		l.number(j)
		l.frontOf = append(l.frontOf, f)
	}
	return f
}

// owner returns the front of an unknown that is not thin.
func (l *layout) owner(j int32) *front {
	if int(j) >= l.head {
		return &l.root
	}
	return l.frontOf[int(j)-l.head+len(l.frontOf)]
}

func (l *layout) renumbered(dst, index []int32) []int32 {
	for _, j := range index {
		dst = append(dst, l.place[j])
	}
	return dst
}

// localise replaces ascending unknowns by their places in the matrix of a front that has them all.
func (f *front) localise(index []int32) {
	at := 0
	for e, j := range index {
		if int(j) < f.first+f.width {
			index[e] = j - int32(f.first)
			continue
		}
		if f.border[at] != j {
			skip, _ := slices.BinarySearch(f.border[at:], j)
			at += skip
		}
		index[e] = int32(kernel.Pad(f.width) + at)
		at++
	}
}

func (l *layout) linkFronts() {
	l.root = front{first: l.head, width: len(l.columns) - l.head}
	for f := range l.fronts {
		f.border = l.renumbered(f.border[:0], f.border)
		if f.inner, _ = slices.BinarySearch(f.border, int32(l.firstUpper)); f.first >= l.firstUpper {
			f.inner = len(f.border)
		}
	}
	for f := range l.fronts {
		if len(f.border) > 0 {
			parent := l.owner(f.border[0])
			f.inParent, parent.children = slices.Clone(f.border), append(parent.children, f)
			parent.localise(f.inParent)
		}
	}
}

// distribute sets up the thin columns, and hands what they and the rows of B have beyond them to the fronts.
func (l *layout) distribute(thin int, rows []int32) {
	t := &l.sparseCholesky.thin
	t.first = make([]int32, 1, thin+1)
	var index []int32
	for j, isThin := range l.pattern.thin {
		if isThin {
			index = l.renumbered(index[:0], l.below[j])
			t.addColumn(index, thin)
		}
	}
	l.elements.Clear(len(l.columns))
	l.elements.Reserve(len(rows)+thin, l.rows.Stored()+len(t.index))
	t.products = make([]product, 0, l.rows.Stored())
	for at, i := range rows {
		old, value := l.rows.Row(at)
		index = l.renumbered(index[:0], old)
		if inside := t.addRow(i, index, value); inside < len(index) {
			l.addElement(0, i, index[inside:], value[inside:])
		}
	}
	t.prepare()
	l.rowElements = len(l.sources)
	for j, beyond := range t.beyond {
		if to := t.first[j+1]; beyond < to {
			l.addElement(1, int32(j), t.index[beyond:to], nil)
		}
	}
}

func (l *layout) addElement(kind int, source int32, index []int32, value []float64) {
	f := l.owner(index[0])
	f.terms[kind].Rows, l.sources = append(f.terms[kind].Rows, int32(len(l.sources))), append(l.sources, source)
	local, copied := l.elements.Extend(len(index))
	copy(local, index)
	copy(copied, value)
	f.localise(local)
}
