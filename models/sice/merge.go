package sice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Merge joins the shards of one fit into the estimate that Fit gives. The keys are what its errors
// call them, such as their paths. The error names every shard that is missing, foreign or unfinished.
func Merge(ctx context.Context, shards map[string]*Shard) (*Estimate, error) {
	if len(shards) == 0 {
		return nil, errors.New("there are no shards to merge")
	}
	names := slices.Sorted(maps.Keys(shards))
	run := majority(shards, names)
	var foreign, unfinished, missing, faults []string
	var columns []column
	present := make([]bool, run.Count)
	for _, name := range names {
		switch f := &shards[name].file; {
		case f.run() != run.run():
			foreign = append(foreign, name)
		case !shards[name].finished():
			unfinished = append(unfinished, name)
		case !present[f.Index]:
			present[f.Index], columns = true, append(columns, f.Columns...)
		}
	}
	for index := 0; index < run.Count && len(missing) < 100; index++ {
		if !present[index] {
			missing = append(missing, strconv.Itoa(index)+"/"+strconv.Itoa(run.Count))
		}
	}
	for _, fault := range []struct {
		list []string
		what string
	}{{missing, "missing, so run them"}, {unfinished, "stopped early, so run them again"}, {foreign, "foreign, from other data or settings, so leave them out"}} {
		if len(fault.list) > 0 {
			faults = append(faults, fmt.Sprintf("these shards are %s: %s", fault.what, strings.Join(fault.list, ", ")))
		}
	}
	if len(faults) > 0 {
		return nil, errors.New(strings.Join(faults, "; "))
	}
	slices.SortFunc(columns, func(a, b column) int { return cmp.Compare(a.Variable, b.Variable) })
	return run.estimate(columns), ctx.Err()
}

// run is what the shards of one fit have in common.
type run struct {
	hash         string
	count, order int
}

func (f *shardFile) run() run { return run{f.Hash, f.Count, len(f.Names)} }

// majority returns a shard of the fit that most belong to.
func majority(shards map[string]*Shard, names []string) *shardFile {
	votes, best := map[run]int{}, &shards[names[0]].file
	for _, name := range names {
		f := &shards[name].file
		if votes[f.run()]++; votes[f.run()] > votes[best.run()] {
			best = f
		}
	}
	return best
}
