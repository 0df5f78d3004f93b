package cli

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/sparselp/sparselp/internal/machine/hugepage"
	"github.com/sparselp/sparselp/internal/machine/memory"
)

const (
	// hugeHeap is how much of the heap is offered huge pages. Untouched, it takes no memory.
	hugeHeap = 256 << 20
	// garbagePercent is low, since a heap of numbers takes no time to scan.
	garbagePercent = 33
	// quietHeap is how much a run may allocate before the first collection.
	quietHeap = 16 << 20
	// ampleRoom is what ulimit must leave for the untouched blocks to be worth it, since it counts them as used.
	ampleRoom = 8 * hugeHeap
)

// ballast counts towards the collector's pacing, and is never touched.
var ballast []byte

// prepareHeap keeps memory management from taking longer than a small solve does. The runtime has
// no setting for huge pages, so a large block is allocated, marked and handed back, to be reused
// for what follows.
func prepareHeap() {
	percent := debug.SetGCPercent(-1)
	if os.Getenv("GOGC") == "" {
		percent = garbagePercent
	}
	defer debug.SetGCPercent(percent)
	if memory.Mappable() < ampleRoom {
		return
	}
	ballast = make([]byte, quietHeap*100/garbagePercent)
	hugepage.Prefer(make([]float64, hugeHeap/8))
	runtime.GC()
	runtime.KeepAlive(ballast)
}
