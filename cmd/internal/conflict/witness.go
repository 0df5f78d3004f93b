package conflict

import (
	"context"
	"math"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
)

const (
	// fewRows are sooner tried one by one.
	fewRows = 8
	// metShare of the conflict's size is by how much a witness may miss a row.
	metShare = 1e-3
)

// witness marks the rows that are needed, as far as one factor shows it, and counts them. It moves the minimax point so that a single row
// takes the whole conflict, and checks that the others and the bounds then hold.
func (f *finder) witness(ctx context.Context, needed map[int]bool) (marked int) {
	if len(f.rows) <= fewRows {
		return 0
	}
	x, y := f.minimax(ctx, f.threads, f.scales, f.size(f.y))
	if x == nil {
		return 0
	}
	normal := f.mobility(x, y)
	if normal == nil {
		return 0
	}
	inverse, _ := factor.Direct(ctx, normal)
	if inverse.Update(ctx) != nil {
		return 0
	}
	k, n := len(f.rows), len(f.variables)
	missing, rhs, v, move := make([]float64, k), make([]float64, k), make([]float64, k), make([]float64, n+1)
	f.a.Mul(missing, x)
	for i, activity := range missing {
		missing[i] = min(max(activity, f.RowLower[i]), f.RowUpper[i]) - activity
	}
	conflict, slack := kernel.Dot(y, missing), metShare*f.size(y)
	for i := 0; i < k && ctx.Err() == nil; i++ {
		if y[i] == 0 || needed[f.rows[i]] {
			continue
		}
		copy(rhs, missing)
		rhs[i] -= conflict / y[i]
		inverse.Precondition(v, rhs)
		normal.B.Mul(nil, move, v, 1)
		for j, from := range x {
			move[j] = min(max(from+normal.Weights[j]*move[j], f.Lower[j]), f.Upper[j])
		}
		f.a.Mul(v, move[:n])
		if f.holdsBut(i, v, slack) {
			needed[f.rows[i]] = true
			marked++
		}
	}
	return marked
}

// mobility returns A·D·Aᵀ + y·yᵀ, where D is each variable's room to its bounds. The second term fills the null space of the first.
func (f *finder) mobility(x, y []float64) *factor.Normal {
	var b operator.Builder
	transposed, farthest := f.a.Transpose(), 1+math.Sqrt(kernel.Dot(x, x))
	rooms, trace := make([]float64, len(x), len(x)+1), 0.0
	for j, v := range x {
		index, value := transposed.Row(j)
		b.AddAll(0, 1)(index, value)
		b.EndRow()
		rooms[j] = max(1e-200, min(v-f.Lower[j], f.Upper[j]-v, farthest))
		trace += rooms[j] * kernel.Dot(value, value)
	}
	for i, v := range y {
		b.Add(i, v)
	}
	b.EndRow()
	m, err := b.Matrix(len(y))
	if err != nil {
		return nil
	}
	return &factor.Normal{B: csr.View(m), Diagonal: make([]float64, len(y)), Weights: append(rooms, trace/float64(len(y))/kernel.Dot(y, y)), Brief: true}
}

func (f *finder) holdsBut(except int, activity []float64, slack float64) bool {
	for i, v := range activity {
		if i != except && !(v >= f.RowLower[i]-slack*f.scales[i] && v <= f.RowUpper[i]+slack*f.scales[i]) {
			return false
		}
	}
	return true
}
