//go:build !linux

package memory

import "math"

func systemLimit() float64 { return math.Inf(1) }
