package sice

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/internal/modelfile"
)

// Shard is a share of the columns of one fit, solved on its own to be merged with the others.
type Shard struct{ file shardFile }

var shardHeader = modelfile.Header{Format: "sparselp-sice-shard", Version: 1}

type shardFile struct {
	modelfile.Header
	// Hash covers the data and every setting that the result depends on.
	Hash  string `json:"hash"`
	Index int    `json:"index"`
	Count int    `json:"count"`
	layout
	Columns []column `json:"columns"`
}

// maxShards is far more than any scheduler's largest job array.
const maxShards = 1 << 24

func (f *shardFile) Validate() error {
	order := len(f.Names)
	unusable := func(v float64) bool { return !(v > 1e-150) }
	if f.Index < 0 || f.Index >= f.Count || f.Count > maxShards || f.Lambda <= 0 || order == 0 || len(f.Units) != order || len(f.Deviations) != order ||
		slices.ContainsFunc(f.Units, unusable) || slices.ContainsFunc(f.Deviations, unusable) {
		return errors.New("its number, lambda, names and units do not fit together")
	}
	for _, c := range f.Columns {
		ascending := slices.IsSorted(c.Rows) && len(slices.Compact(slices.Clone(c.Rows))) == len(c.Values)
		if c.Variable < 0 || c.Variable >= order || len(c.Rows) != len(c.Values) || !ascending || len(c.Rows) > 0 && (c.Rows[0] < 0 || int(c.Rows[len(c.Rows)-1]) >= order) {
			return fmt.Errorf("column %d has entries out of order or range", c.Variable+1)
		}
	}
	return nil
}

// FitShard solves shard index, from 0, of count. It needs options.Lambda, since choosing one takes all
// columns. If earlier is this very shard, finished, it is returned and nothing is solved.
func FitShard(ctx context.Context, data *datasets.Dataset, options Options, index, count int, earlier *Shard) (*Shard, error) {
	if index < 0 || index >= count || count > maxShards {
		return nil, fmt.Errorf("there is no shard %d of %d; shards count from 0, and there are at most %d", index, count, maxShards)
	}
	if options.Lambda == 0 {
		return nil, errors.New("a shard cannot choose lambda by itself; give one")
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	p, err := newProblem(ctx, data, options)
	if err != nil {
		return nil, err
	}
	f := shardFile{Header: shardHeader, Hash: p.hash(), Index: index, Count: count, layout: p.layout()}
	if earlier != nil && earlier.file.Hash == f.Hash && earlier.file.Index == index && earlier.file.Count == count && earlier.finished() {
		return earlier, nil
	}
	// Dealing the columns out in turn spreads the hard ones, which tend to be neighbours.
	var share []int
	for place := index; place < len(p.columns); place += count {
		share = append(share, p.columns[place])
	}
	p.columns = share
	if f.Columns, err = p.solveChecked(ctx, p.newMeter()); err != nil {
		return nil, err
	}
	return &Shard{f}, nil
}

func (p *problem) hash() string {
	h := sha256.New()
	fmt.Fprintf(h, "%d %v %v %v %v %v %v %d %d %v %s %v %d %q", p.Method, p.Lambda, p.Ridge, p.Unstandardized, p.Covariance, p.Columns, p.Relax, p.Storage,
		p.symmetry(), p.PositiveDefinite, p.solver, p.Settings.Tolerance, p.Settings.Seed, p.names)
	rows, _ := p.x.Dims()
	for i := range rows {
		index, value := p.x.Row(i)
		// A hash takes all that it is given.
		_ = binary.Write(h, binary.LittleEndian, int64(len(index)))
		_ = binary.Write(h, binary.LittleEndian, index)
		_ = binary.Write(h, binary.LittleEndian, value)
	}
	return hex.EncodeToString(h.Sum(nil))
}

// Summary is that of the shard's own columns.
func (s *Shard) Summary() lp.Summary { return summarise(s.file.Columns, s.file.Solver) }

// NonZeros counts the entries of the shard's own columns.
func (s *Shard) NonZeros() (n int) {
	for _, c := range s.file.Columns {
		n += len(c.Rows)
	}
	return n
}

// finished is false if running the shard again could give more.
func (s *Shard) finished() bool {
	return !slices.ContainsFunc(s.file.Columns, func(c column) bool { return verdict.Stopped(c.Status) })
}

// Write writes the shard as versioned JSON.
func (s *Shard) Write(w io.Writer) error { return modelfile.Write(w, &s.file) }

// ReadShard reads a shard that this or any earlier release wrote.
func ReadShard(r io.Reader) (*Shard, error) {
	s := &Shard{}
	if err := modelfile.Read(r, shardHeader, &s.file); err != nil {
		return nil, err
	}
	return s, nil
}

// LoadShard is ReadShard from a file.
func LoadShard(path string) (*Shard, error) { return modelfile.Load(path, ReadShard) }
