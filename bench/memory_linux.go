package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

func peakMegabytes(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}

// forgetPeak shrinks this process and resets its peak, from which Linux starts that of a child.
func forgetPeak() {
	debug.FreeOSMemory()
	// If this is not allowed, the figures can only be too high.
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}
