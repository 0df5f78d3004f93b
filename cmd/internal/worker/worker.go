// Package worker runs commands one after another for the Python package, which so pays for one start and not for each.
//
// A request is a line of JSON, and then as many bytes of standard input as it announces. The reply is the command's standard
// error, then a line of a zero byte, the exit code, the size of its standard output and whether the worker retires, and then
// that output. When its own input ends, as it does if the parent dies, the worker stops its command and removes the folder.
package worker

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/sparselp/sparselp/cmd/internal/cli"
	"github.com/sparselp/sparselp/internal/files/atomicfile"
	"github.com/sparselp/sparselp/internal/files/npy"
)

// request with no arguments only names the folder, which the parent is about to fill, or with an empty one has removed.
type request struct {
	Folder    string
	Arguments []string
	Input     int64
	// input is what follows the line. The command closes it.
	input *io.PipeReader
}

// idleAfter is when the memory of the last command goes back to the system.
const idleAfter = 2 * time.Second

// Serve answers requests until they end.
func Serve(ctx context.Context, in io.Reader, out io.Writer, commands map[string]func() *cobra.Command) error {
	// A reply to a parent that has gone must fail, and not end the process before it has cleaned up.
	signal.Ignore(syscall.SIGPIPE)
	atomicfile.Scratch.Store(true)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	requests := make(chan request)
	go func() {
		defer stop()
		receive(ctx, bufio.NewReaderSize(in, 1<<16), requests)
	}()
	folder := ""
	idle := time.AfterFunc(idleAfter, debug.FreeOSMemory)
	defer idle.Stop()
	for {
		select {
		case <-ctx.Done():
			return os.RemoveAll(folder)
		case r := <-requests:
			if folder = r.Folder; len(r.Arguments) == 0 {
				continue
			}
			idle.Stop()
			if err := answer(ctx, r, out, commands[r.Arguments[0]]); err != nil {
				return errors.Join(err, os.RemoveAll(folder))
			}
			idle.Reset(idleAfter)
		}
	}
}

// receive keeps reading while a command runs, since that is how it learns that the parent has gone.
func receive(ctx context.Context, in *bufio.Reader, requests chan<- request) {
	for {
		var r request
		if line, err := in.ReadBytes('\n'); err != nil || json.Unmarshal(line, &r) != nil {
			return
		}
		var sink *io.PipeWriter
		r.input, sink = io.Pipe()
		select {
		case requests <- r:
		case <-ctx.Done():
			return
		}
		rest := &io.LimitedReader{R: in, N: r.Input}
		// A command that fails early leaves some of its input unread.
		if _, err := io.Copy(sink, rest); err != nil {
			_, _ = io.Copy(io.Discard, rest)
		}
		_ = sink.Close()
	}
}

func answer(ctx context.Context, r request, out io.Writer, build func() *cobra.Command) error {
	defer r.input.Close()
	if build == nil {
		return fmt.Errorf("no command is called %q; use the package and the binary of one release", r.Arguments[0])
	}
	if r.Folder != "" {
		if err := os.Chdir(r.Folder); err != nil {
			return err
		}
	}
	var printed bytes.Buffer
	command := build()
	command.SetArgs(r.Arguments[1:])
	command.SetIn(r.input)
	command.SetOut(&printed)
	command.SetErr(out)
	code := cli.Execute(ctx, command)
	// Windows would not let the parent remove the folder.
	if err := os.Chdir(string(os.PathSeparator)); err != nil {
		return err
	}
	_, err := fmt.Fprintf(out, "\x00%d %d %t\n", code, printed.Len(), npy.Mapped.Load())
	if err == nil {
		_, err = printed.WriteTo(out)
	}
	return err
}
