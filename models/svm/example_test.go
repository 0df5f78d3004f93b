package svm_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/models/svm"
)

func ExampleFit() {
	// Only the first feature tells the two classes apart.
	x := mat.NewDense(4, 2, []float64{
		2, 0.3,
		1, -0.2,
		-1, 0.1,
		-3, -0.4,
	})
	data, err := datasets.New(x, []float64{1, 1, -1, -1})
	if err != nil {
		log.Fatal(err)
	}
	model, err := svm.Fit(context.Background(), data, svm.Options{Lambda: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.3f\n", model.Summary().Status, model.Summary().Objective)
	for _, f := range model.Features() {
		fmt.Printf("feature %d: %.3f\n", f.Index, f.Weights)
	}
	// Output:
	// optimal at 0.500
	// feature 1: [1.000]
}
