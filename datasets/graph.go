package datasets

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
)

// Graph is a pattern of dependence between variables.
type Graph int

const (
	// Band joins each variable to the next two.
	Band Graph = iota
	// Hub joins the first of every twenty variables to the other nineteen.
	Hub
	// Random joins each pair with a chance that gives a variable three neighbours on average.
	Random
)

// maxGraphOrder is where the dense matrices of GaussianGraph begin to take minutes.
const maxGraphOrder = 5000

// GaussianGraph draws samples of a normal distribution whose precision matrix, which it also returns,
// has the given pattern. Its entries on edges are ±0.3, and its least eigenvalue is 0.2.
func GaussianGraph(graph Graph, samples, variables int, seed uint64) (*Dataset, *mat.SymDense, error) {
	if graph < Band || graph > Random || samples < 1 || variables < 1 || variables > maxGraphOrder || samples > 1<<30/variables {
		return nil, nil, fmt.Errorf("datasets: cannot draw %d samples of %d variables; use Band, Hub or Random, 1 to %d variables, and under 2³⁰ numbers", samples, variables, maxGraphOrder)
	}
	rng, precision := rand.New(sampling.NewSource(seed, 0)), mat.NewSymDense(variables, nil)
	for i := range variables {
		for j := i + 1; j < variables; j++ {
			if graph == Band && j-i <= 2 || graph == Hub && i == j-j%20 || graph == Random && rng.Float64()*float64(variables-1) < 3 {
				precision.SetSym(i, j, 0.3*float64(2*rng.IntN(2)-1))
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(precision, true) {
		return nil, nil, errors.New("datasets: the eigenvalues of the graph did not converge; try another seed")
	}
	var vectors, x mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for j := range variables {
		precision.SetSym(j, j, 0.2-values[0])
	}
	independent := mat.NewDense(samples, variables, nil)
	independent.Apply(func(_, j int, _ float64) float64 { return rng.NormFloat64() / math.Sqrt(values[j]+0.2-values[0]) }, independent)
	x.Mul(independent, vectors.T())
	data, err := New(&x, nil)
	return data, precision, err
}
