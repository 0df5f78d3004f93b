package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// usage is what a process took.
type usage struct {
	wall      float64
	megabytes float64
}

// result is a command's JSON summary, with what its process took.
type result struct {
	usage
	Status, Solver        string
	Objective, Bound, Gap float64
	Iterations, NonZeros  int
	Seconds               struct{ Read, Solve float64 }

	InnerIterations            int     `json:"inner_iterations"`
	TestAccuracy               float64 `json:"test_accuracy"`
	Infeasible                 []int   `json:"infeasible_columns"`
	Smallest                   float64 `json:"smallest_feasible_lambda"`
	SameSupport                bool    `json:"same_support"`
	Anchors                    []int
	Variables, Edges, Features int
	Lambda, Ridge, PSNR        float64
	MeanAngle                  float64 `json:"mean_angle_degrees"`
	Path                       []struct{ Lambda float64 }
	Structure                  struct{ Weights, Scores, Constraints int }
}

// execute runs a program to its end and returns its standard output.
func execute(program string, args ...string) ([]byte, usage, error) {
	cmd := exec.Command(program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	forgetPeak()
	began := time.Now()
	err := cmd.Run()
	if cmd.ProcessState == nil {
		return nil, usage{}, err
	}
	if err != nil {
		err = fmt.Errorf("%s %s: %w: %s", program, strings.Join(args, " "), err, &stderr)
	}
	return stdout.Bytes(), usage{time.Since(began).Seconds(), peakMegabytes(cmd.ProcessState)}, err
}

// once runs one of the project's commands in a fresh process. Any status is a result.
func (b *bench) once(command string, args ...string) (result, error) {
	return summarise(b.temp(command), args)
}

func summarise(program string, args []string) (r result, err error) {
	out, used, err := execute(program, append(args, "--json", "--quiet")...)
	if len(out) == 0 {
		return r, err
	}
	r.usage = used
	return r, json.Unmarshal(out, &r)
}

// slowRun is the time from which a run is not repeated.
const slowRun = 3.0

// measure returns the run with the median solve time.
func (b *bench) measure(command string, args ...string) (result, error) {
	var results []result
	for len(results) == 0 || len(results) < b.runs && results[0].wall < slowRun {
		r, err := b.once(command, args...)
		if err != nil {
			return r, err
		}
		results = append(results, r)
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.Seconds.Solve, b.Seconds.Solve) })
	return results[len(results)/2], nil
}

// timed is measure, with an error kept for the end.
func (b *bench) timed(command string, args ...string) result {
	r, err := b.measure(command, args...)
	b.keep(err)
	return r
}

// solveTime is infinite unless the run ended optimal.
func (r result) solveTime() float64 {
	if r.Status != "optimal" {
		return math.Inf(1)
	}
	return r.Seconds.Solve
}

// outsidePatience times the peers' limit is when another program is stopped.
const outsidePatience = 30

// liblinear returns the median wall time of LIBLINEAR's trainer, which is not a number if it is absent.
func (b *bench) liblinear(args ...string) timing {
	const program = "liblinear-train"
	if _, err := exec.LookPath(program); err != nil || b.peerLimit == 0 {
		return noTiming
	}
	how := program
	seconds, err := b.median(clocked(func() error {
		ctx, cancel := context.WithTimeout(context.Background(), outsidePatience*b.peerLimit)
		defer cancel()
		err := exec.CommandContext(ctx, program, args...).Run()
		if ctx.Err() != nil {
			how, err = "", nil
		}
		return err
	}))
	b.keep(err)
	return timing{seconds, how}
}

// median returns the median of the times that run reports.
func (b *bench) median(run func() (seconds float64, err error)) (float64, error) {
	var times []float64
	for len(times) == 0 || len(times) < b.runs && times[0] < slowRun {
		seconds, err := run()
		if err != nil {
			return 0, err
		}
		times = append(times, seconds)
	}
	slices.Sort(times)
	return times[len(times)/2], nil
}

// clocked adapts a function for median.
func clocked(run func() error) func() (float64, error) {
	return func() (float64, error) {
		began := time.Now()
		err := run()
		return time.Since(began).Seconds(), err
	}
}

// python runs a script that prints one number, with the first Python that has its modules.
func python(script string, args ...string) (value float64, ok bool) {
	for _, program := range []string{"python3", "/usr/bin/python3"} {
		if out, _, err := execute(program, append([]string{"-c", script}, args...)...); err == nil {
			value, err = strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
			return value, err == nil
		}
	}
	return 0, false
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// transcript is what a command wrote to standard error.
type transcript string

// log runs a command with --verbose. Its status does not matter.
func (b *bench) log(command string, args ...string) transcript {
	cmd := exec.Command(b.temp(command), append(args, "--verbose")...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		b.keep(err)
	}
	return transcript(stderr.String())
}

func (t transcript) says(pattern string) [][]string {
	return regexp.MustCompile(pattern).FindAllStringSubmatch(string(t), -1)
}
