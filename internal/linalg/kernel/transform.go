package kernel

// cachedLength is the longest transform that stays in the first-level cache.
const cachedLength = 4096

// Hadamard replaces x, whose length is a power of two, by its Walsh–Hadamard transform in natural
// order, with no scaling.
func Hadamard(x []float64) {
	n := len(x)
	switch {
	case n < active.hadamardBlock:
		hadamardGo(x)
	case n <= cachedLength:
		active.hadamardBlocks(x)
		for done := active.hadamardBlock; done < n; done *= 8 {
			radix := min(8, n/done)
			for first := 0; first < n; first += radix * done {
				active.butterflies(x[first:], done, done, radix)
			}
		}
	default:
		radix := min(8, n/cachedLength)
		for first := 0; first < n; first += n / radix {
			Hadamard(x[first:][:n/radix])
		}
		active.butterflies(x, n/radix, n/radix, radix)
	}
}

// Butterflies takes the transform across radix runs of width numbers that lie stride apart. The
// radix is 2, 4 or 8, and the width a multiple of Lanes.
func Butterflies(x []float64, stride, width, radix int) {
	active.butterflies(x[:(radix-1)*stride+width], stride, width, radix)
}

func hadamardGo(x []float64) {
	for gap := 1; gap < len(x); gap *= 2 {
		for first := 0; first < len(x); first += 2 * gap {
			butterfliesGo(x[first:], gap, gap, 2)
		}
	}
}

func hadamardBlocksGo(x []float64) {
	for first := 0; first < len(x); first += 4 {
		b := x[first : first+4]
		s, d, t, e := b[0]+b[1], b[0]-b[1], b[2]+b[3], b[2]-b[3]
		b[0], b[1], b[2], b[3] = s+t, d+e, s-t, d-e
	}
}

func butterfliesGo(x []float64, stride, width, radix int) {
	for gap := 1; gap < radix; gap *= 2 {
		for way := range radix {
			if way&gap == 0 {
				first, second := x[way*stride:][:width], x[(way+gap)*stride:][:width]
				for i, a := range first {
					first[i], second[i] = a+second[i], a-second[i]
				}
			}
		}
	}
}

// Reflect is one step of a Halpern iteration that ends in a reflection through a shrinkage. It moves
// z from the anchor by share of the way to u + v, and sets u to z − 2·clamp(z, low, high). It returns
// the squared distance from the old z to u + v. The anchor may be z itself.
func Reflect(z, u, v, anchor []float64, share, low, high float64) float64 {
	u, v, anchor = u[:len(z)], v[:len(z)], anchor[:len(z)]
	n := len(z) &^ (Lanes - 1)
	return active.reflect(z[:n], u, v, anchor, share, low, high) + reflectGo(z[n:], u[n:], v[n:], anchor[n:], share, low, high)
}

func reflectGo(z, u, v, anchor []float64, share, low, high float64) (squares float64) {
	for i := range z {
		image := u[i] + v[i]
		squares += (image - z[i]) * (image - z[i])
		z[i] = anchor[i] + share*(image-anchor[i])
		u[i] = z[i] - 2*max(low, min(high, z[i]))
	}
	return squares
}
