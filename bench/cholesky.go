package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/factor"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

const choleskyScript = `
import sys, time, numpy as np
from scipy.linalg.lapack import dpotrf
i = np.arange(int(sys.argv[1]))
a, times = 1 / (1 + abs(i[:, None] - i)), []
for _ in range(9):
    work = np.array(a, order="F")
    began = time.perf_counter()
    dpotrf(work, lower=1, overwrite_a=1, clean=0)
    times.append(time.perf_counter() - began)
print(sorted(times)[4])`

func (b *bench) cholesky() error {
	const order = 2000
	a := mat.NewSymDense(order, nil)
	for i := range order {
		for j := i; j < order; j++ {
			a.SetSym(i, j, 1/float64(1+j-i))
		}
	}
	ours, err := b.timeCholesky(a)
	if err != nil {
		return err
	}
	theirs, err := b.median(func() (float64, error) {
		work := mat.NewSymDense(order, nil)
		work.CopySym(a)
		return clocked(func() error {
			if _, ok := lapack64.Potrf(work.RawSymmetric()); !ok {
				return errors.New("gonum finds the matrix indefinite")
			}
			return nil
		})()
	})
	if err != nil {
		return err
	}
	blas, ok := python(choleskyScript, whole(order))
	if !ok {
		blas = math.NaN()
	}
	rate := func(seconds float64) string { return figure(order * order * order / 3e9 / seconds) }
	header("order", "GFLOP/s", "gonum", "SciPy's LAPACK")
	row(whole(order), rate(ours), rate(theirs), rate(blas))
	fmt.Println()
	atLeast("Ratio to gonum", theirs/ours, 10)
	atLeast("Ratio to SciPy's LAPACK", blas/ours, 0.7)
	return nil
}

func (b *bench) timeCholesky(a *mat.SymDense) (float64, error) {
	team := parallel.NewTeam(0)
	defer team.Close()
	var c factor.Cholesky
	order := a.SymmetricDim()
	seconds, err := b.median(func() (float64, error) {
		c.Reset(order)
		for i := range order {
			copy(c.Row(i)[i:], a.RawSymmetric().Data[i*order+i:(i+1)*order])
		}
		return clocked(func() error { return c.Factor(context.Background(), team) })()
	})
	// The first column of the matrix must solve to the first unit vector.
	x := make([]float64, kernel.Pad(order))
	copy(x[:order], a.RawSymmetric().Data)
	c.Solve(x)
	if x[0]--; !(kernel.Dot(x, x) < 1e-20) {
		b.fail("cholesky", "the factor does not solve its system")
	}
	return seconds, err
}
