package maxsum

import (
	"math"
	"slices"
)

// circulation returns a balanced part of a flow between k nodes. It peels off cycles until none is
// left, so the result is balanced by construction, and what it leaves out is at most k times the
// imbalance.
func circulation(flow []float64, k int) []float64 {
	left, kept := slices.Clone(flow), make([]float64, k*k)
	dead := make([]bool, k)
	for first := range k {
		for path := []int{first}; len(path) > 0 && !dead[first]; {
			from := path[len(path)-1]
			to := widestEdge(left[from*k:][:k], dead)
			switch at := slices.Index(path, to); {
			case to < 0:
				dead[from], path = true, path[:len(path)-1]
			case at < 0:
				path = append(path, to)
			default:
				moveCycle(kept, left, k, path[at:])
				path = path[:at+1]
			}
		}
	}
	return kept
}

func widestEdge(edges []float64, dead []bool) int {
	widest := -1
	for to, f := range edges {
		if f > 0 && !dead[to] && (widest < 0 || f > edges[widest]) {
			widest = to
		}
	}
	return widest
}

// moveCycle moves as much as the cycle can carry from one flow to another.
func moveCycle(dst, src []float64, k int, cycle []int) {
	edge := func(i int) int { return cycle[i]*k + cycle[(i+1)%len(cycle)] }
	amount := math.Inf(1)
	for i := range cycle {
		amount = min(amount, src[edge(i)])
	}
	for i := range cycle {
		src[edge(i)] -= amount
		dst[edge(i)] += amount
	}
}
