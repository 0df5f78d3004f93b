package memory

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// reserved returns the address space that the Go runtime has taken and does not use, or 0 if unknown.
func reserved() float64 {
	var mapped, resident float64
	text, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(text), &mapped, &resident); err != nil {
		return 0
	}
	return (mapped - resident) * float64(os.Getpagesize())
}

// systemLimit is the least of the machine's memory, the container's, and the process's own limits.
func systemLimit() float64 {
	limit := math.Inf(1)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		limit = (float64(machine.Totalram) + float64(machine.Totalswap)) * float64(machine.Unit)
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		// A file that is absent, or says max, holds no number.
		text, _ := os.ReadFile(path)
		if bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
			limit = min(limit, bytes)
		}
	}
	var own syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &own) == nil {
		limit = min(limit, float64(own.Cur)-reserved())
	}
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &own) == nil {
		limit = min(limit, float64(own.Cur))
	}
	return limit
}
