package formulate_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/formulate"
	"github.com/sparselp/sparselp/solve"
)

// The Dantzig selector of Candès and Tao is the least ℓ₁ norm among the weights whose residual correlates
// with no feature by more than λ. With orthonormal features it is soft thresholding, which checks the answer.
func Example_dantzigSelector() {
	const samples, features, lambda = 100, 80, 0.5
	rng := rand.New(rand.NewPCG(1, 2))
	random := mat.NewDense(samples, features, nil)
	random.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, random)
	var qr mat.QR
	var q, gram mat.Dense
	qr.Factorize(random)
	qr.QTo(&q)
	x := q.Slice(0, samples, 0, features)

	y := mat.NewVecDense(samples, nil)
	for i := range samples {
		y.SetVec(i, 3*x.At(i, 7)-2*x.At(i, 40)+0.1*rng.NormFloat64())
	}
	var correlations mat.VecDense
	correlations.MulVec(x.T(), y)
	gram.Mul(x.T(), x)

	problem, err := formulate.Model{Terms: []formulate.Term{
		formulate.L1{Lambda: 1},
		formulate.NormBound{X: &gram, Y: correlations.RawVector().Data, Norm: formulate.MaxNorm, Limit: lambda},
	}}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	solution, err := solve.Solve(context.Background(), problem, solve.Settings{})
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(solution.Status)
	for j, w := range solution.X {
		c := correlations.AtVec(j)
		if shrunk := math.Copysign(max(0, math.Abs(c)-lambda), c); w != 0 || shrunk != 0 {
			fmt.Printf("feature %d agrees with thresholding: %v\n", j, math.Abs(w-shrunk) < 1e-6)
		}
	}
	// Output:
	// optimal
	// feature 7 agrees with thresholding: true
	// feature 40 agrees with thresholding: true
}
