package parallel

import (
	"math"
	"os"
	"runtime"
	"sync"

	"github.com/sparselp/sparselp/internal/machine/cgroup"
)

// quota is the cores' worth of time that the process gets. The runtime reads only the innermost
// control group's, and never goes below two threads for it.
var quota = sync.OnceValue(func() float64 {
	if runtime.GOOS != "linux" || os.Getenv("GOMAXPROCS") != "" {
		return math.Inf(1)
	}
	return cgroup.CPUs(os.DirFS("/"))
})

// Cores returns how many threads can run at once.
func Cores() int { return within(runtime.GOMAXPROCS(0), quota()) }

// within rounds to the nearest, since a thread that polls spends the quota as fast as one that works.
func within(cores int, quota float64) int {
	return int(max(1, min(float64(cores), math.Round(quota))))
}

// Threads resolves a thread count in which zero or less means every core.
func Threads(wanted int) int {
	if wanted <= 0 {
		return Cores()
	}
	return wanted
}
