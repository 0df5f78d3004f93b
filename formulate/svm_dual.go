package formulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
)

// Dual returns the compact dual, which general solvers often find easier. It has a variable per
// row of Problem and a ranged row per weight. A sample's slack becomes an upper bound with two
// classes, and a row with more. It is stated as a minimum, so its optimum is minus that of Problem.
func (s SVM) Dual() (*lp.Problem, error) {
	if s.Terms != nil {
		return nil, errors.New("only the plain SVM has a compact dual; write the primal")
	}
	program, err := s.program()
	if err != nil {
		return nil, err
	}
	variables, rows := program.Dims()
	dual := &lp.Problem{Cost: slices.Repeat([]float64{-1}, variables), Lower: make([]float64, variables)}
	for weight := range program.Weights() {
		penalty := program.Penalty[weight/program.Width()]
		dual.RowLower, dual.RowUpper = append(dual.RowLower, -penalty), append(dual.RowUpper, penalty)
	}
	if program.Classes == 2 {
		rows, dual.Upper = program.Weights(), program.Cost
	} else {
		dual.RowLower = append(dual.RowLower, slices.Repeat([]float64{math.Inf(-1)}, len(program.Cost))...)
		dual.RowUpper = append(dual.RowUpper, program.Cost...)
	}
	if dual.A, err = operator.Transposed(context.Background(), program.Operator, rows); err != nil {
		return nil, err
	}
	return dual, nil
}
