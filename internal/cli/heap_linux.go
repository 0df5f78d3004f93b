package cli

import "golang.org/x/sys/unix"

// preferHugePages asks for what many systems give only on request. In a virtual machine it makes
// fresh memory several times cheaper.
func preferHugePages(block []byte) {
	// Without kernel support this fails, and nothing is lost.
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE)
}
