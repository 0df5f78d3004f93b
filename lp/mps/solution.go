package mps

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/sparselp/sparselp/internal/files/csvout"
	"github.com/sparselp/sparselp/lp"
)

// WriteSolution writes a solution of the model as CSV, under the header kind,name,value,dual. Each
// variable has its value and reduced cost, and each row its activity and dual value. The duals are
// those of the model's own sense: the rate at which its optimum changes with each bound.
func WriteSolution(w io.Writer, m *Model, solution *lp.Solution) error {
	if err := m.Problem.Validate(); err != nil {
		return err
	}
	rows, cols := m.Problem.A.Dims()
	columnNames, rowNames := namesOr(m.ColumnNames, "C", cols), namesOr(m.RowNames, "R", rows)
	if len(solution.X) != cols || len(solution.Y) != rows || len(columnNames) != cols || len(rowNames) != rows {
		return fmt.Errorf("mps: the solution and the names must cover the model's %d variables and %d rows", cols, rows)
	}
	sense := 1.0
	if m.Maximize {
		sense = -1
	}
	out := csv.NewWriter(w)
	// Errors stay with the writer until the end.
	_ = out.Write([]string{"kind", "name", "value", "dual"})
	for j, reduced := range m.Problem.ReducedCosts(solution.Y) {
		_ = out.Write([]string{"variable", csvout.Name(columnNames[j]), csvout.Number(solution.X[j]), csvout.Number(sense * reduced)})
	}
	activity := make([]float64, rows)
	m.Problem.A.Mul(activity, solution.X)
	for i, v := range activity {
		_ = out.Write([]string{"row", csvout.Name(rowNames[i]), csvout.Number(v), csvout.Number(sense * solution.Y[i])})
	}
	out.Flush()
	return out.Error()
}

// namesOr numbers the names from 1, as Write does, if none are given.
func namesOr(given []string, initial string, n int) []string {
	if given != nil {
		return given
	}
	names := make([]string, n)
	for k := range names {
		names[k] = initial + strconv.Itoa(k+1)
	}
	return names
}
