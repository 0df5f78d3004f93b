package cli

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// hugeHeap is how much of the heap is offered huge pages. Untouched, it takes no memory.
const hugeHeap = 256 << 20

// preferHugePages asks for huge pages under the part of the heap that will be used first. Many
// systems give them only on request, and in a virtual machine the faults of small pages can take
// longer than a small solve. The runtime has no setting for this, so a large block is allocated,
// marked and handed back.
func preferHugePages() {
	// Without kernel support this fails, and nothing is lost.
	_ = unix.Madvise(make([]byte, hugeHeap), unix.MADV_HUGEPAGE)
	runtime.GC()
}
