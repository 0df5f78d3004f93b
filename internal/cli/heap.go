package cli

import (
	"runtime"
	"runtime/debug"
)

const (
	// hugeHeap is how much of the heap is offered huge pages. Untouched, it takes no memory.
	hugeHeap = 256 << 20
	// quietHeap is how much a run may allocate before the first collection.
	quietHeap = 16 << 20
)

// ballast counts towards the collector's pacing, and is never touched.
var ballast []byte

// prepareHeap keeps memory management from taking longer than a small solve does. The runtime has
// no setting for huge pages, so a large block is allocated, marked and handed back, to be reused
// for what follows.
func prepareHeap() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	ballast = make([]byte, quietHeap)
	preferHugePages(make([]byte, hugeHeap))
	runtime.GC()
	runtime.KeepAlive(ballast)
}
