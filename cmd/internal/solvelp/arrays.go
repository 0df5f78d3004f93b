package solvelp

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unsafe"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/cmd/internal/conflict"
	"github.com/sparselp/sparselp/internal/machine/memory"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/solve/simplex"
	"github.com/sparselp/sparselp/sparse"
)

// ArrayCommand returns solvelp for the Python package. Standard input has, in the machine's byte order:
//
//	int64    rows, columns, entries, and 1 if the matrix is stored by columns, or else 0
//	int64    the start of each row or column, and the end of the last
//	int32    the index of each entry
//	float64  the entries, costs, lower and upper bounds, and lower and upper sides
//
// Standard output gets the summary's line, and then the values and the duals as float64.
func ArrayCommand() *cobra.Command {
	c, iterations, vertex := &command{}, 0, false
	root := &cobra.Command{Use: "arrays", Args: cli.Arguments(), RunE: cli.Action(func(cmd *cobra.Command, _ []string) error {
		var p *lp.Problem
		var a *sparse.Matrix
		if err := c.ReadFile("-", func(r io.Reader) (err error) {
			p, a, err = readArrays(r)
			return err
		}); err != nil {
			return err
		}
		settings := c.Start()
		settings.MaxIterations = iterations
		if rows, cols := a.Dims(); vertex && !c.NamesSolver() && rows*cols <= smallProgram {
			settings.Method = pivotsFirst{}
		}
		r, err := conflict.Solve(cmd.Context(), p, a, settings, c.feasibility)
		if c.Stop(); err != nil {
			return err
		}
		number := func(at int) int { return at }
		if err := c.Print(summarise(&c.Fit, r, number, number)); err != nil {
			return err
		}
		_, errX := cmd.OutOrStdout().Write(bytesOf(r.X))
		_, errY := cmd.OutOrStdout().Write(bytesOf(r.Y))
		return errors.Join(errX, errY)
	})}
	c.addFlags(root)
	cli.Count(root, &iterations, "iterations", 1, 1<<31-1, "stop after so many")
	root.Flags().BoolVar(&vertex, "vertex", false, "end a small program at a vertex")
	return root
}

// smallProgram is the size up to which the simplex method takes some milliseconds.
const smallProgram = 20_000

// pivotsFirst is the simplex method, with auto behind it.
type pivotsFirst struct{ simplex.Method }

func (p pivotsFirst) Run(ctx context.Context, m *solve.Monitor) error {
	if err := p.Method.Run(ctx, m); !errors.Is(err, solve.ErrStalled) {
		return err
	}
	return solve.Methods()[0].Run(ctx, m)
}

func bytesOf[T int32 | int64 | float64](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0))))
}

func readArrays(r io.Reader) (p *lp.Problem, a *sparse.Matrix, err error) {
	var head struct{ Rows, Cols, Entries, ByColumns int64 }
	if err := binary.Read(r, binary.NativeEndian, &head); err != nil {
		return nil, nil, fmt.Errorf("the arrays have no header: %w", err)
	}
	if min(head.Rows, head.Cols, head.Entries) < 0 || max(head.Rows, head.Cols) >= 1<<31-1 || float64(head.Rows+head.Cols)+float64(head.Entries) > float64(memory.Limit())/12 {
		return nil, nil, fmt.Errorf("%d rows, %d variables and %d entries do not fit in memory; solve a smaller problem", head.Rows, head.Cols, head.Entries)
	}
	lines, width := head.Rows, head.Cols
	if head.ByColumns != 0 {
		lines, width = width, lines
	}
	starts, index, value := make([]int64, lines+1), make([]int32, head.Entries), make([]float64, head.Entries)
	p = &lp.Problem{
		Cost: make([]float64, head.Cols), Lower: make([]float64, head.Cols), Upper: make([]float64, head.Cols),
		RowLower: make([]float64, head.Rows), RowUpper: make([]float64, head.Rows),
	}
	for _, array := range [][]byte{bytesOf(starts), bytesOf(index), bytesOf(value), bytesOf(p.Cost), bytesOf(p.Lower), bytesOf(p.Upper), bytesOf(p.RowLower), bytesOf(p.RowUpper)} {
		if _, err := io.ReadFull(r, array); err != nil {
			return nil, nil, fmt.Errorf("the arrays are shorter than their header says: %w", err)
		}
	}
	start := make([]int, len(starts))
	for at, v := range starts {
		start[at] = int(v)
	}
	if a, err = sparse.New(int(width), start, index, value); err != nil {
		return nil, nil, err
	}
	if head.ByColumns != 0 {
		a = a.Transpose()
	}
	p.A = a
	return p, a, nil
}
