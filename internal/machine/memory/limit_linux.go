package memory

import (
	"fmt"
	"math"
	"os"
	"syscall"

	"github.com/sparselp/sparselp/internal/machine/cgroup"
)

// footprint is the bytes that the process has mapped, has in memory, and has mapped as data.
type footprint struct{ mapped, resident, data float64 }

// measure returns zeros for what is not known.
func measure() footprint {
	var mapped, resident, data, other float64
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &mapped, &resident, &other, &other, &other, &data)
	page := float64(os.Getpagesize())
	return footprint{mapped * page, resident * page, data * page}
}

func ulimit(resource int) float64 {
	var own syscall.Rlimit
	if syscall.Getrlimit(resource, &own) != nil || own.Cur >= math.MaxInt64 {
		return math.Inf(1)
	}
	return float64(own.Cur)
}

// Mappable returns the bytes that ulimit -v and -d leave to be allocated, touched or not, or +Inf.
func Mappable() float64 {
	space, data := ulimit(syscall.RLIMIT_AS), ulimit(syscall.RLIMIT_DATA)
	if math.IsInf(min(space, data), 1) {
		return math.Inf(1)
	}
	taken := measure()
	return max(0, min(space-taken.mapped, data-taken.data))
}

// systemLimit is the least of the machine's memory, the control groups', and the process's own limits.
func systemLimit() float64 {
	limit := min(cgroup.Memory(os.DirFS("/")), Mappable()+measure().resident)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		limit = min(limit, (float64(machine.Totalram)+float64(machine.Totalswap))*float64(machine.Unit))
	}
	return limit
}
