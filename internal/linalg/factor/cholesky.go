package factor

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

const (
	// panelRows is the number of rows factored between two updates of the rest.
	panelRows = 4 * strip
	// sharedCholesky is the order from which more threads outweigh the traffic between their caches.
	sharedCholesky = 480
	// slowPanel is the order from which one panel takes over 20 ms, and so looks at the context itself.
	slowPanel = 4000
	// lostPivot is the share of its diagonal entry below which a pivot is rounding noise.
	lostPivot = 1e-15
	// Ridge is the share by which callers raise the diagonal. It keeps rounding noise out of the
	// directions that a system does not determine.
	Ridge = 1e-14
)

// ErrNotFinite reports a matrix with an entry that is infinite or not a number.
var ErrNotFinite = errors.New("the linear system has overflowed")

// Cholesky factors a positive semidefinite matrix in place as RᵀR. An unknown whose pivot is lost
// to cancellation depends on the earlier ones; it is left out, and Solve sets it to zero.
type Cholesky struct {
	Symmetric
	// Scales, if set, is what the diagonal was before an earlier elimination took from it.
	Scales           []float64
	diagonal, packed []float64
	triangles        []Tile
}

// Factor replaces the matrix by R. It gives up between two panels if ctx is done.
func (c *Cholesky) Factor(ctx context.Context, team *parallel.Team) error {
	n := kernel.Pad(c.Order)
	if err := c.saveDiagonal(n); err != nil {
		return err
	}
	if n < sharedCholesky {
		team = nil
	}
	strips, threads := (n+strip-1)/strip, team.Size()
	if n > panelRows && len(c.packed) < strips*panelRows*strip {
		c.packed = kernel.Zeros(c.packed, strips*panelRows*strip)
	}
	for top := 0; top < n; top += panelRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.factorCorner(top, min(top+panelRows, n))
		first := (top + panelRows) / strip
		team.Split(max(0, strips-first), threads, func(_, from, to int) {
			for s := first + from; s < first+to; s++ {
				c.solveStrip(top, s)
			}
		})
		// A thread keeps to its own bands of rows, which then stay in its cache.
		team.Run(threads, func(thread, _ int) {
			for band := first; band < strips && (n < slowPanel || ctx.Err() == nil); band++ {
				if band%threads == thread {
					c.updateBand(band)
				}
			}
		})
	}
	if n >= slowPanel {
		return ctx.Err()
	}
	return nil
}

func (c *Cholesky) saveDiagonal(n int) error {
	c.diagonal = kernel.Zeros(c.diagonal, n)
	if len(c.triangles) < n/lanes {
		c.triangles = make([]Tile, n/lanes)
	}
	for i := range n {
		d := c.Data[i*c.Stride+i]
		if math.IsNaN(d) || math.IsInf(d, 0) {
			return ErrNotFinite
		}
		c.diagonal[i] = d
	}
	copy(c.diagonal, c.Scales)
	return nil
}

// factorCorner factors the square of a panel that lies on the diagonal.
func (c *Cholesky) factorCorner(top, bottom int) {
	for i := top; i < bottom; i += lanes {
		c.subtractAbove(top, i, i, bottom)
		c.triangles[i/lanes].Factor(c.Data[i*c.Stride+i:], c.Stride, c.diagonal[i:])
		c.triangles[i/lanes].ForwardSolve(c.Data[i*c.Stride+i+lanes:], c.Stride, bottom-i-lanes)
	}
}

// solveStrip finishes one strip of a panel whose corner is factored, and keeps a packed copy.
func (c *Cholesky) solveStrip(top, s int) {
	from := s * strip
	width := min(strip, kernel.Pad(c.Order)-from)
	for i := top; i < top+panelRows; i += lanes {
		c.subtractAbove(top, i, from, from+width)
		c.triangles[i/lanes].ForwardSolve(c.Data[i*c.Stride+from:], c.Stride, width)
	}
	for i := range panelRows {
		copy(c.packed[(s*panelRows+i)*strip:], c.Data[(top+i)*c.Stride+from:][:width])
	}
}

// updateBand subtracts the packed panel's Gram matrix from the rows that match one strip.
func (c *Cholesky) updateBand(band int) {
	n, top := kernel.Pad(c.Order), band*strip
	left := c.packed[top*panelRows:]
	for from := top; from < n; from += strip {
		right, to := c.packed[from*panelRows:], min(from+strip, n)
		for i := top; i < min(top+strip, n); i += lanes {
			j := max(i, from)
			kernel.RankUpdate(c.Data[i*c.Stride+j:], c.Stride, left[i-top:], right[j-from:], strip, panelRows, to-j, -1)
		}
	}
}

// subtractAbove applies the finished rows [top, i) to the band of rows that starts at i.
func (c *Cholesky) subtractAbove(top, i, from, to int) {
	above := c.Data[top*c.Stride:]
	kernel.RankUpdate(c.Data[i*c.Stride+from:], c.Stride, above[i:], above[from:], c.Stride, i-top, to-from, -1)
}

// Solve replaces b, which is padded like a row, by the solution of RᵀR·x = b.
func (c *Cholesky) Solve(b []float64) {
	c.forward(b)
	c.backward(b)
}

// forward divides b by Rᵀ.
func (c *Cholesky) forward(b []float64) {
	b = b[:kernel.Pad(c.Order)]
	for first := 0; first < len(b); first += lanes {
		x := (*[lanes]float64)(b[first:])
		c.triangles[first/lanes].forward(x)
		for r := range lanes {
			kernel.Axpy(b[first+lanes:], -x[r], c.Data[(first+r)*c.Stride+first+lanes:])
		}
	}
}

// backward divides b by R.
func (c *Cholesky) backward(b []float64) {
	b = b[:kernel.Pad(c.Order)]
	for first := len(b) - lanes; first >= 0; first -= lanes {
		x := (*[lanes]float64)(b[first:])
		for r := range lanes {
			x[r] -= kernel.Dot(b[first+lanes:], c.Data[(first+r)*c.Stride+first+lanes:])
		}
		c.triangles[first/lanes].backward(x)
	}
}

// Cost estimates the cost in simple operations of factoring a matrix and solving with it a few times.
func Cost(order int) int {
	n := int64(min(order, 1<<20))
	return int(min(n*n*(n/250+2), math.MaxInt/2))
}

// maxOrder is the order of a matrix that takes 8 GB.
const maxOrder = 32_000

// CheckOrder refuses a dense matrix that would not fit in the memory of most machines.
func CheckOrder(order int) error {
	if order > maxOrder {
		return memory.TooLarge(fmt.Sprintf("this solver would factor a dense matrix of order %d, which takes %.0f GB, and its limit is order %d; use the solver auto, which turns to a first-order method",
			order, 8e-9*float64(order)*float64(order), maxOrder))
	}
	return memory.Check(10*float64(order)*float64(order), "this solver's dense factor", "use the solver auto, which turns to a first-order method")
}
