package main

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// peer is a general LP solver on PATH.
type peer struct {
	program string
	methods []string
	args    func(b *bench, method, file string, limit float64) ([]string, error)
	// The solve is timed from the line that matches began to the one that matches ended, since
	// the solvers' own clocks are too coarse or count the reading.
	began, ended, objective *regexp.Regexp
}

var peers = []peer{
	{
		program: "highs", methods: []string{"simplex", "ipx", "hipo", "pdlp"}, args: highsArgs,
		began:     regexp.MustCompile(`^Coefficient ranges`),
		ended:     regexp.MustCompile(`^Model status +: Optimal`),
		objective: regexp.MustCompile(`^Objective value +: +(\S+)`),
	},
	{
		program: "clp", methods: []string{"dualSimplex", "primalSimplex", "barrier"},
		args: func(_ *bench, method, file string, limit float64) ([]string, error) {
			return []string{file, "-seconds", number(limit), "-" + method}, nil
		},
		began:     regexp.MustCompile(`^Model was imported`),
		ended:     regexp.MustCompile(`^Optimal objective`),
		objective: regexp.MustCompile(`^Optimal objective (\S+)`),
	},
}

// highsArgs asks for no more than sparselp delivers: a tolerance of 1e-6, and no crossover.
func highsArgs(b *bench, method, file string, limit float64) ([]string, error) {
	options := fmt.Sprintf("solver=%s\ntime_limit=%g\nrun_crossover=off\nlog_file=%s\n", method, limit, os.DevNull)
	for _, name := range []string{"primal_feasibility", "dual_feasibility", "ipm_optimality", "pdlp_optimality"} {
		options += name + "_tolerance=1e-6\n"
	}
	path := b.temp("highs.options")
	return []string{"--options_file", path, file}, os.WriteFile(path, []byte(options), 0o600)
}

// findPeer returns nil if there is none, or if the peers are left out.
func (b *bench) findPeer() *peer {
	for i := range peers {
		if _, err := exec.LookPath(peers[i].program); err == nil && b.peerLimit > 0 {
			return &peers[i]
		}
	}
	return nil
}

// form is one way to write a problem as an MPS file. Its optimum is sign times the problem's.
type form struct {
	name, file string
	sign       float64
}

// timing is the best that a peer did.
type timing struct {
	seconds float64
	// how names the method and form. It is empty if none finished within the limit.
	how string
}

var noTiming = timing{seconds: math.NaN()}

// show prints a figure that grows with the peer's time, and so is a lower limit if it was stopped.
func (t timing) show(v float64) string {
	if t.how == "" && !math.IsNaN(v) {
		return "≥ " + figure(v)
	}
	return figure(v)
}

// race returns the peer's best time over its methods and the forms. Each attempt is stopped once it
// cannot win, and counts if it comes within 1e-4 of the reference.
func (b *bench) race(r reference, forms ...form) (timing, error) {
	p := b.findPeer()
	if p == nil {
		return noTiming, nil
	}
	best := timing{seconds: b.peerLimit.Seconds()}
	methods := favourite(p.methods, func(m string) bool { return m == r.Method })
	for _, f := range favourite(forms, func(f form) bool { return f.name == r.Form }) {
		for _, method := range methods {
			seconds, err := b.timePeer(p, method, f, r, min(b.peerLimit.Seconds(), 1.2*best.seconds+0.05))
			if err != nil {
				return best, err
			}
			if seconds < best.seconds {
				best = timing{seconds, strings.TrimSuffix(p.program+" "+method+", "+f.name, ", ")}
			}
		}
	}
	return best, nil
}

// raceCommand races the peer on the program that a command writes.
func (b *bench) raceCommand(r reference, command string, args ...string) timing {
	if b.findPeer() == nil {
		return noTiming
	}
	file := b.temp("problem.mps")
	_, err := b.once(command, append(args, "--write-lp", file)...)
	b.keep(err)
	best, err := b.race(r, form{"", file, 1})
	b.keep(err)
	return best
}

func favourite[T comparable](items []T, is func(T) bool) []T {
	items = slices.Clone(items)
	if at := slices.IndexFunc(items, is); at > 0 {
		items[0], items[at] = items[at], items[0]
	}
	return items
}

// timePeer returns the median solve time of one method, or +Inf if it has no right answer in time.
func (b *bench) timePeer(p *peer, method string, f form, r reference, limit float64) (float64, error) {
	args, err := p.args(b, method, f.file, limit)
	if err != nil {
		return 0, err
	}
	return b.median(func() (float64, error) {
		seconds, objective, err := p.solve(args, limit)
		if (r.Optimum != 0 || r.Bracket != nil) && !r.agrees(f.sign*objective, 1e-4) {
			seconds = math.Inf(1)
		}
		return seconds, err
	})
}

func (p *peer) solve(args []string, limit float64) (seconds, objective float64, err error) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	cmd := exec.CommandContext(ctx, p.program, args...)
	out, err := cmd.StdoutPipe()
	if err != nil {
		return 0, 0, err
	}
	if err := cmd.Start(); err != nil {
		return 0, 0, err
	}
	began, seconds := time.Now(), math.Inf(1)
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if p.began.Match(lines.Bytes()) {
			// Not every method looks at its clock.
			began = time.Now()
			time.AfterFunc(time.Duration(limit*float64(time.Second)), stop)
		}
		if p.ended.Match(lines.Bytes()) {
			seconds = time.Since(began).Seconds()
		}
		if m := p.objective.FindSubmatch(lines.Bytes()); m != nil {
			objective, _ = strconv.ParseFloat(string(m[1]), 64)
		}
	}
	// A peer that fails or is stopped has no time, which is all that matters here.
	_ = cmd.Wait()
	return seconds, objective, nil
}
