package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/lp/mps"
)

// WriteLP does what --write-lp asks, for the problem that compile returns.
func (f *Fit) WriteLP(name string, compile func() (*lp.Problem, error)) error {
	problem, err := compile()
	if err == nil && problem.Recourse != nil {
		problem, _, err = problem.Recourse.Extensive()
	}
	if err == nil {
		problem, err = operator.Lift(problem)
	}
	if err != nil {
		return err
	}
	return f.WriteModel(&mps.Model{Name: name, Problem: problem})
}

// WriteModel is WriteLP for a problem with names.
func (f *Fit) WriteModel(model *mps.Model) error {
	err := f.writeOnce(f.LPPath, func(w io.Writer) error {
		return mps.Write(cancellable{f.cmd.Context(), w}, model)
	})
	if err != nil || isStdout(f.LPPath) {
		return err
	}
	rows, cols := model.Problem.A.Dims()
	return f.Print(writtenLP{File: f.LPPath, Rows: rows, Variables: cols})
}

type writtenLP struct {
	File      string `json:"file"`
	Rows      int    `json:"rows"`
	Variables int    `json:"variables"`
}

func (w writtenLP) Lines() []Line {
	return []Line{{"wrote", fmt.Sprintf("%s: %d rows, %d variables", w.File, w.Rows, w.Variables)}}
}

// cancellable lets Ctrl-C end a long write.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
