package parallel

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestEveryJobRunsOnceAndWorkersDoNotOverlap(t *testing.T) {
	for _, team := range []*Team{nil, NewTeam(1), NewTeam(2), NewTeam(7)} {
		busy := make([]atomic.Int32, team.Size())
		var overlaps atomic.Int32
		for jobs := range 40 {
			if jobs == 20 {
				time.Sleep(3 * patience)
			}
			counts := make([]int, jobs)
			team.Run(jobs, func(job, worker int) {
				overlaps.Add(busy[worker].Add(1) - 1)
				counts[job]++
				busy[worker].Add(-1)
			})
			for _, count := range counts {
				require.Equal(t, 1, count)
			}
		}
		require.Zero(t, overlaps.Load())
		team.Close()
	}
}

func TestSplitsCoverTheRangeOnce(t *testing.T) {
	team := NewTeam(3)
	defer team.Close()
	const n = 100_000
	require.InDelta(t, n, team.Sum(n, 1, func(from, to int) float64 { return float64(to - from) }), 0)

	ends := make([][2]int, 3)
	team.SplitBy(9, 3, func(i int) int { return i * i }, func(part, from, to int) { ends[part] = [2]int{from, to} })
	require.Equal(t, [][2]int{{0, 6}, {6, 8}, {8, 9}}, ends)
}
