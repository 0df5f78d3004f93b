//go:build !linux

package memory

import "math"

func systemLimit() float64 { return math.Inf(1) }

// Mappable returns the bytes that ulimit leaves to be allocated, which is known only on Linux.
func Mappable() float64 { return math.Inf(1) }
