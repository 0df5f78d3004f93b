package kernel

import "math"

// Dot returns Σ x[i]·y[i] over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	n := len(x) &^ (Lanes - 1)
	sum := active.dot(x[:n], y)
	for i := n; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

func dotGo(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for i := 0; i < len(x); i += 4 {
		a, b := x[i:i+4], y[i:i+4]
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	return (s0 + s1) + (s2 + s3)
}

// Axpy adds a·x to dst.
func Axpy(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	n := len(dst) &^ (Lanes - 1)
	active.axpy(dst[:n], a, x)
	axpyGo(dst[n:], a, x[n:])
}

func axpyGo(dst []float64, a float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] += a * v
	}
}

// Scale sets dst to a·x.
func Scale(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	n := len(dst) &^ (Lanes - 1)
	active.scale(dst[:n], a, x)
	scaleGo(dst[n:], a, x[n:])
}

func scaleGo(dst []float64, a float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = a * v
	}
}

// MinRatio returns the least dx[i]/x[i], or 0 if none is negative. For positive x, minus its
// inverse is the longest step along dx that keeps x so.
func MinRatio(dx, x []float64) float64 {
	x = x[:len(dx)]
	n := len(dx) &^ (Lanes - 1)
	return min(active.minRatio(dx[:n], x), minRatioGo(dx[n:], x[n:]))
}

func minRatioGo(dx, x []float64) float64 {
	least := 0.0
	for i, d := range dx {
		if d < least*x[i] {
			least = d / x[i]
		}
	}
	return least
}

// Ascend takes a step of projected ascent on the duals y of Σ c·|z|, where c is the limits. With ỹ = y + step·c·z, clipped
// to ±c, it sets z to ỹ + lead·(ỹ − y) and adds relax·(ỹ − y) to y. It returns Σ c·|z|, Σ ỹ·z and Σ (ỹ − y)² for the z given.
func Ascend(z, y []float64, limits []float32, step, relax, lead float64) (norm, gain, moved float64) {
	y, limits = y[:len(z)], limits[:len(z)]
	n := len(z) &^ (Lanes - 1)
	norm, gain, moved = active.ascend(z[:n], y, limits, step, relax, lead)
	restNorm, restGain, restMoved := ascendGo(z[n:], y[n:], limits[n:], step, relax, lead)
	return norm + restNorm, gain + restGain, moved + restMoved
}

func ascendGo(z, y []float64, limits []float32, step, relax, lead float64) (norm, gain, moved float64) {
	for i, v := range z {
		c, old := float64(limits[i]), y[i]
		next := max(-c, min(c, old+step*c*v))
		change := next - old
		norm, gain, moved = norm+c*math.Abs(v), gain+next*v, moved+change*change
		y[i], z[i] = old+relax*change, next+lead*change
	}
	return norm, gain, moved
}
