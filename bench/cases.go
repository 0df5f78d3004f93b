package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
)

// cases is the file cases.json.
type cases struct {
	SVM  []svmCase  `json:"l1svm"`
	SICE []siceCase `json:"sice"`
	NMF  []nmfCase  `json:"nmf"`
	BP   []bpCase   `json:"bp"`

	Quantile []quantileCase `json:"quantile"`
	Inpaint  []inpaintCase  `json:"inpaint"`
	Unmix    []unmixCase    `json:"unmix"`
}

// reference is what is known of a case's optimum.
type reference struct {
	Name    string    `json:"name"`
	File    string    `json:"file"`
	Optimum float64   `json:"optimum"`
	Bracket []float64 `json:"bracket"`
	// Method and Form were the peer's fastest when the reference was made, so they are tried first.
	Method string `json:"highs_method"`
	Form   string `json:"highs_form"`
}

func readCases(folder string) (c cases, err error) {
	if folder == "" {
		return c, errors.New("no data folder; set SPARSELP_DATA, as docs/benchmarks.md describes")
	}
	text, err := os.ReadFile(filepath.Join(folder, "cases.json"))
	if err != nil {
		return c, err
	}
	return c, json.Unmarshal(text, &c)
}

// referenceDigits covers the rounding of the references, which have ten digits.
const referenceDigits = 1e-9

// span returns the interval that holds the optimum.
func (r reference) span() (low, high float64) {
	if len(r.Bracket) == 2 {
		low, high = r.Bracket[0], r.Bracket[1]
	} else {
		low, high = r.Optimum, r.Optimum
	}
	return low - referenceDigits*math.Abs(low), high + referenceDigits*math.Abs(high)
}

// agrees reports whether an objective is within tolerance of the optimum.
func (r reference) agrees(objective, tolerance float64) bool {
	low, high := r.span()
	return objective >= low-tolerance*math.Abs(low) && objective <= high+tolerance*math.Abs(high)
}

// check records a result that is not proved optimal, or that contradicts its reference.
func (b *bench) check(r reference, got result, tolerance float64) {
	_, high := r.span()
	switch {
	case got.Status != "optimal":
		b.fail(r.Name, "the status is "+got.Status)
	case r.Optimum == 0 && r.Bracket == nil:
	case !r.agrees(got.Objective, tolerance*(1+2*tolerance)):
		b.fail(r.Name, fmt.Sprintf("the objective %.10g is not within %g of %.10g", got.Objective, tolerance, high))
	case got.Bound > high:
		b.fail(r.Name, fmt.Sprintf("the bound %.10g is above the optimum %.10g", got.Bound, high))
	}
}

func (b *bench) fail(name, what string) { b.wrong = append(b.wrong, errors.New(name+": "+what)) }
