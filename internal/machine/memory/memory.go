package memory

import (
	"fmt"
	"runtime/metrics"
	"sync"
)

// Limit returns the bytes that the process may use, or +Inf where that is not known.
var Limit = sync.OnceValue(systemLimit)

// TooLarge is the error of a step that would not fit, for which another method may stand in.
type TooLarge string

func (e TooLarge) Error() string { return string(e) }

// Check refuses a need above the limit. The remedy ends the message.
func Check(bytes float64, what, remedy string) error {
	// Small needs do not pay for asking the system.
	if bytes < 64<<20 || bytes <= Limit() {
		return nil
	}
	return TooLarge(fmt.Sprintf("%s needs about %.1f GB of memory, and %.1f GB can be had; %s", what, bytes/1e9, Limit()/1e9, remedy))
}

// InUse returns the bytes of the heap's objects.
func InUse() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
