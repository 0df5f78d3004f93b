package main

import (
	"context"
	"embed"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed peers
var peerScripts embed.FS

// figures is what a peer's script printed. It is empty if the peer is absent or was stopped.
type figures struct {
	values  []float64
	stopped float64
}

func (f figures) at(i int) float64 {
	if i >= len(f.values) {
		return math.NaN()
	}
	return f.values[i]
}

// time returns the first figure as a time, or the limit at which the script was stopped.
func (f figures) time() timing {
	if f.stopped > 0 {
		return timing{seconds: f.stopped}
	}
	return timing{f.at(0), "script"}
}

// scriptPatience times the peers' limit is when a script is stopped. Its start and its reading count for one of those.
const scriptPatience = 4

// script runs a file of the folder peers with the first interpreter that has its packages.
func (b *bench) script(name string, args ...string) (f figures) {
	text, err := peerScripts.ReadFile("peers/" + name)
	if b.keep(errors.Join(err, os.WriteFile(b.temp(name), text, 0o600))); b.peerLimit == 0 {
		return f
	}
	interpreters := []string{"python3", "/usr/bin/python3"}
	if filepath.Ext(name) == ".R" {
		interpreters = []string{"Rscript"}
	}
	ctx, cancel := context.WithTimeout(context.Background(), scriptPatience*b.peerLimit)
	defer cancel()
	for _, interpreter := range interpreters {
		cmd := exec.CommandContext(ctx, interpreter, append([]string{b.temp(name)}, args...)...)
		cmd.Env = append(os.Environ(), "SPARSELP_BINARY="+b.temp("sparselp"),
			"PYTHONPATH="+filepath.Join("python", "src")+string(filepath.ListSeparator)+os.Getenv("PYTHONPATH"))
		out, err := cmd.Output()
		if ctx.Err() != nil {
			return figures{stopped: (scriptPatience - 1) * b.peerLimit.Seconds()}
		} else if err != nil {
			continue
		}
		for field := range strings.FieldsSeq(string(out)) {
			value, err := strconv.ParseFloat(field, 64)
			b.keep(err)
			f.values = append(f.values, value)
		}
		break
	}
	return f
}
