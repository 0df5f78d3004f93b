package hugepage

import "golang.org/x/sys/unix"

// advise fails without kernel support, and nothing is then lost.
func advise(block []byte) { _ = unix.Madvise(block, unix.MADV_HUGEPAGE) }
