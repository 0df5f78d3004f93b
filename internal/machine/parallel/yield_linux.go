package parallel

import "syscall"

// yieldCore lets any thread that waits for this core have it. With none, it returns within a microsecond.
func yieldCore() { _, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) }
