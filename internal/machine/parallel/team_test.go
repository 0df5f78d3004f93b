package parallel

import (
	"math"
	"runtime"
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

func TestLongRangesSplitEvenly(t *testing.T) {
	team := NewTeam(3)
	defer team.Close()
	ends := make([]int, 3)
	team.Split(2_100_000_000, 3, func(part, _, to int) { ends[part] = to })
	require.Equal(t, []int{700_000_000, 1_400_000_000, 2_100_000_000}, ends)
}

func TestAQuotaLimitsTheCores(t *testing.T) {
	for quota, want := range map[float64]int{0.1: 1, 1: 1, 1.2: 1, 1.5: 2, 4: 4, 100: 8, math.Inf(1): 8} {
		require.Equal(t, want, within(8, quota), "quota %v", quota)
	}
}

func TestOnOneCoreTheCallerDoesEveryJob(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	team := NewTeam(4)
	defer team.Close()
	workers := make([]int, 50)
	team.Run(len(workers), func(job, worker int) {
		runtime.Gosched()
		workers[job] = worker
	})
	require.Equal(t, make([]int, 50), workers)
}
