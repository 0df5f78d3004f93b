package memory

import (
	"fmt"
	"math"
	"runtime/metrics"
	"sync"
)

// Limit returns the bytes that the process may use. It is at most what an int counts, which matters with 32 bits.
var Limit = sync.OnceValue(func() float64 { return min(systemLimit(), math.MaxInt) })

// TooLarge is the error of a step that would not fit, for which another method may stand in.
type TooLarge string

func (e TooLarge) Error() string { return string(e) }

// Check refuses a need above the limit. The remedy ends the message.
func Check(bytes float64, what, remedy string) error {
	// Small needs do not pay for asking the system.
	if bytes < 16<<20 || bytes <= Limit() {
		return nil
	}
	return TooLarge(fmt.Sprintf("%s needs about %s of memory, and %s can be had; %s", what, size(bytes), size(Limit()), remedy))
}

func size(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// InUse returns the bytes of the heap's objects.
func InUse() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
